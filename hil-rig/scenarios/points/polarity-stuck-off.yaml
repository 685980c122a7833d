version: 1
title: A polarity output that is stuck off fails the throw to reverse
cabinet: ../cabinets/points.yaml
steps:
  - never motion W6 moving
  - inject stuck-off W6 WR
  - move W6 reverse
  - expect movement-failed W6 within 2s
  - expect coils W6 none
  - expect position W6 normal
