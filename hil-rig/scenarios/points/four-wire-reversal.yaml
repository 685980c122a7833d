version: 1
title: One direction contactor drops before the other is picked
cabinet: ../cabinets/other-points.yaml
steps:
  - never position W1 reverse
  - never coils W1 to_normal to_reverse
  - never movement-failed W1
  - move W1 reverse
  - expect lies W1 between within 300ms
  - move W1 normal
  - expect contact W1 to_reverse open within 100ms
  - expect coils W1 to_normal within 200ms
  - expect position W1 normal
