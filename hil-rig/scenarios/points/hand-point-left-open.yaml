version: 1
title: A hand point that is left half-way raises an alarm after move_timeout
cabinet: ../cabinets/other-points.yaml
steps:
  - crank W4 between
  - expect position W4 none within 200ms
  - never alarm W4 for 2s
  - expect alarm W4 "neither normal nor reverse" within 1.1s
