version: 1
title: A point with one polarity output throws, and stays when that output drops
cabinet: ../cabinets/points.yaml
steps:
  - move W6 reverse
  - expect coils W6 WR WLR within 200ms
  - expect position W6 reverse within 1.3s
  - expect coils W6 none within 300ms
  - expect position W6 reverse for 500ms
  - move W6 normal
  - expect coils W6 WLR within 200ms
  - expect position W6 normal within 1.3s
