version: 1
title: An NS point throws to reverse and back
cabinet: ../cabinets/points.yaml
steps:
  - never movement-failed W1
  - move W1 reverse
  - expect coils W1 WLR WR_R within 200ms
  - expect position W1 none within 300ms
  - expect position W1 reverse within 1.2s
  - expect lies W1 reverse within 0s
  - expect coils W1 none within 100ms for 200ms
  - move W1 normal
  - expect coils W1 WLR WR_N within 200ms
  - expect position W1 normal within 1.3s
  - expect lies W1 normal within 0s
  - expect coils W1 none within 100ms
