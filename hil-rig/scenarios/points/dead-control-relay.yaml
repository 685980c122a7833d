version: 1
title: A WR that does not go over fails the throw
cabinet: ../cabinets/points.yaml
steps:
  - never motion W1 moving
  - inject dead-relay W1 WR_R
  - move W1 reverse
  - expect movement-failed W1 within 700ms
  - expect alarm W1 "WR did not prove reverse"
  - expect coils W1 none within 100ms
