version: 1
title: Both yellows flash, and burn steadily once the flasher has stuck
cabinet: ../cabinets/british-signal.yaml
steps:
  - show E1 flashing-YY
  - expect aspect E1 flashing-YY within 1s
  - expect lamps E1 flashing yellow flashing yellow2 within 1s
  - inject dead-relay E1 flasher
  - expect alarm E1 "did not go dark between flashes" within 2s
  - expect aspect E1 YY within 1s
  - expect lamps E1 yellow yellow2 within 0s
