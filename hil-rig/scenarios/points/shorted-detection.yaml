version: 1
title: Detection of both ends at once is no end position
cabinet: ../cabinets/points.yaml
steps:
  - never position W1 reverse
  - inject shorted-contact W1 RKR
  - expect position W1 none within 100ms
  - expect alarm W1 "RKR made"
  - repair shorted-contact W1 RKR
  - expect position W1 normal within 100ms
