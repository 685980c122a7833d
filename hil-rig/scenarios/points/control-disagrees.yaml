version: 1
title: Detection without WR's agreement is no end position
cabinet: ../cabinets/points.yaml
steps:
  - inject open-contact W1 WR_N
  - expect position W1 none within 50ms for 500ms
  - expect lies W1 normal within 0s
  - expect alarm W1 "WR proves neither"
