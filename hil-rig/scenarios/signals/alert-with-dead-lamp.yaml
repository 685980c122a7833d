version: 1
title: Double yellow with a dead lamp never reads as caution
cabinet: ../cabinets/signals.yaml
steps:
  - never lamps S5 yellow
  - never lamps S5 yellow2
  - never aspect S5 caution
  - inject dead-lamp S5 yellow
  - show S5 alert
  - expect alarm S5 "yellow lamp failed"
  - expect coils S5 none
  - expect aspect S5 stop
