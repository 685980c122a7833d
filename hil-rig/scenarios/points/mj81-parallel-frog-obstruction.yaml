version: 1
title: A stone in the frog fails the throw, and the alarm names the frog
cabinet: ../cabinets/points.yaml
steps:
  - never position W4 reverse
  - inject obstruction W4 frog
  - move W4 reverse
  - expect contact W4 pRKR made within 1.3s
  # With common cut-off both motors stay fed.
  - expect coil W4 pMCR on for 500ms
  - expect movement-failed W4 within 2s
  - expect alarm W4 "frog did not reach reverse"
  - expect coils W4 none within 100ms
