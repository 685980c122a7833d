version: 1
title: An MJ81 point is reported only when tongue and frog are both locked
cabinet: ../cabinets/points.yaml
steps:
  - never movement-failed W4
  - move W4 reverse
  - expect coils W4 WLR pMCR fMCR WR_R within 200ms
  - expect position W4 reverse within 1.4s
  - expect lies W4 reverse within 0s
  - expect coils W4 none within 100ms
