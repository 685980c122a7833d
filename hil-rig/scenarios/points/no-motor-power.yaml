version: 1
title: Without motor power the throw times out
cabinet: ../cabinets/points.yaml
steps:
  - never position W1 reverse
  - inject no-motor-power W1
  - move W1 reverse
  - expect movement-failed W1 within 3.1s
  - expect coils W1 none within 100ms
  - expect position W1 unintended
  - repair no-motor-power W1
  - never motion W1 moving
