version: 1
title: Motor power that returns before the time-out lets the throw finish
cabinet: ../cabinets/points.yaml
steps:
  - never movement-failed W1
  - move W1 reverse
  - expect lies W1 between within 300ms
  - inject no-motor-power W1
  - expect motion W1 still for 300ms
  - repair no-motor-power W1
  - expect position W1 reverse within 1.2s
