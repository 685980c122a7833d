version: 1
title: Neither machine starts if one contactor does not pick
cabinet: ../cabinets/points.yaml
steps:
  - never motion W4 moving
  - never coil W4 WR_R on
  - inject dead-relay W4 fMCR
  - move W4 reverse
  - expect movement-failed W4 within 600ms
  - expect alarm W4 "frog contactor did not pick"
  - expect coils W4 none within 100ms
