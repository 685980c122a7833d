version: 1
title: WR is not driven if WLR does not pick
cabinet: ../cabinets/points.yaml
steps:
  - never coil W1 WR_R on
  - inject dead-relay W1 WLR
  - move W1 reverse
  - expect movement-failed W1 within 600ms
  - expect alarm W1 "lock relay did not pick"
  - expect position W1 normal
