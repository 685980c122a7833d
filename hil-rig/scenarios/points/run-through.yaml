version: 1
title: A point forced to the other end is reported as unintended
cabinet: ../cabinets/points.yaml
steps:
  - never position W1 reverse
  - never coil W1 WLR on
  - inject run-through W1 machine
  - expect position W1 unintended within 100ms
