version: 1
title: Yellow and green never shows its green alone, coming or going
cabinet: ../cabinets/signals.yaml
steps:
  - never lamps S4 green
  - never alarm S4
  - show S4 reduce
  - expect lamp S4 yellow lit within 100ms
  - expect aspect S4 reduce within 400ms
  - expect lamps S4 yellow green within 0s
  - show S4 stop
  - expect aspect S4 stop within 400ms
