version: 1
title: An obstructed NS-AM point times out, and can be thrown back
cabinet: ../cabinets/points.yaml
steps:
  - never position W2 reverse
  - inject obstruction W2 machine
  - move W2 reverse
  - never movement-failed W2 for 2s
  - expect movement-failed W2 within 1.1s
  - expect alarm W2 "did not reach reverse in 3 s"
  - expect coils W2 none within 100ms for 500ms
  - move W2 normal
  - expect position W2 normal within 1.5s
