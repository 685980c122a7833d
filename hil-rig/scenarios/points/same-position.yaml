version: 1
title: A command to the present position does nothing
cabinet: ../cabinets/points.yaml
steps:
  - move W1 normal
  - expect coils W1 none within 0s for 1s
  - expect position W1 normal within 0s
