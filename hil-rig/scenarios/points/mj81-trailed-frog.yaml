version: 1
title: A trailed frog takes the position away
cabinet: ../cabinets/points.yaml
steps:
  - never coil W4 WLR on
  - inject trailing W4 frog
  - expect position W4 none within 50ms
  - expect alarm W4 "frog not detected normal"
  - repair trailing W4 frog
  - expect position W4 normal within 100ms
