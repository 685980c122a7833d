version: 1
title: A five-aspect signal shows each aspect
cabinet: ../cabinets/signals.yaml
steps:
  - never alarm S5
  - show S5 alert
  - expect aspect S5 alert within 500ms
  - expect lamps S5 yellow yellow2 within 0s
  - show S5 caution
  - expect aspect S5 caution within 500ms
  - expect lamps S5 yellow within 0s
  - show S5 reduce
  - expect aspect S5 reduce within 500ms
  - expect lamps S5 yellow green within 0s
  - show S5 proceed
  - expect aspect S5 proceed within 500ms
  - expect lamps S5 green within 0s
