version: 1
title: A hand point with a shorted contact has no position once that has shown
cabinet: ../cabinets/other-points.yaml
steps:
  - inject shorted-contact W4 NKR
  - crank W4 reverse
  - expect alarm W4 "detects both ends" within 1.2s
  - expect position W4 none
  - never position W4 normal
  - crank W4 between
  - expect contact W4 RKR open
