version: 1
title: A point whose WLR is up at rest is unable, and keeps no command
cabinet: ../cabinets/points.yaml
steps:
  - never motion W1 moving
  - inject false-feed W1 WLR
  - expect ability W1 unable within 200ms
  - move W1 reverse
  - never coil W1 WR_R on for 700ms
  - repair false-feed W1 WLR
  - expect ability W1 able within 200ms
