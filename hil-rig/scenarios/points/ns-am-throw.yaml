version: 1
title: An NS-AM point throws, and its neighbour stays
cabinet: ../cabinets/points.yaml
steps:
  - never motion W1 moving
  - never movement-failed W2
  - move W2 reverse
  - expect position W2 none within 300ms
  - expect position W2 reverse within 1.2s
  - expect lies W2 reverse within 0s
  - expect coils W2 none within 100ms
