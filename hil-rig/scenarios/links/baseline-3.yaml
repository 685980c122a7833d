version: 1
title: A Baseline 3 interlocking is told of a throw and of a time-out
cabinet: ../cabinets/baseline-3.yaml
steps:
  - move W1 reverse
  - expect position W1 reverse within 1.5s
  - inject obstruction W1 machine
  - move W1 normal
  - expect movement-failed W1 within 3.2s
