version: 1
title: Green is not lit if the yellow of yellow and green is dead
cabinet: ../cabinets/signals.yaml
steps:
  - never lamp S4 green lit
  - inject dead-lamp S4 yellow
  - show S4 reduce
  - expect alarm S4 "yellow lamp failed" within 600ms
  - expect lamps S4 red within 200ms
