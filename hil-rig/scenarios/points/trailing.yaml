version: 1
title: A trailed point is not driven back
cabinet: ../cabinets/points.yaml
steps:
  - never coil W1 WLR on
  - inject trailing W1 machine
  - expect position W1 none within 50ms for 1s
  - expect alarm W1 "not detected normal"
