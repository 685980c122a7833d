version: 1
title: An opposite command turns a throw round in mid-stroke
cabinet: ../cabinets/points.yaml
steps:
  - never position W1 reverse
  - never coils W1 WLR WR_N WR_R
  - never movement-failed W1
  - move W1 reverse
  - expect lies W1 between within 300ms
  - wait 200ms
  - move W1 normal
  - expect coils W1 WLR WR_N within 200ms
  - expect position W1 normal
