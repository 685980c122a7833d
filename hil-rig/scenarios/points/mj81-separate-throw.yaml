version: 1
title: Tongue and frog as two MJ81 elements throw together
cabinet: ../cabinets/points.yaml
steps:
  - move W3T reverse
  - move W3F reverse
  - expect coils W3T WLR MCR WR_R within 200ms
  - expect coils W3F WLR MCR WR_R within 200ms
  - expect position W3T reverse within 1.3s
  - expect position W3F reverse within 200ms
  - expect coils W3T none within 100ms
  - expect coils W3F none within 100ms
