version: 1
title: Without the speed ahead, the driver is told to expect stop
cabinet: ../cabinets/german-signal.yaml
steps:
  - show N1 flashing-green speed 60 speed-ahead 60
  - expect aspect N1 flashing-green speed 60 speed-ahead 60 within 1500ms
  - inject dead-lamp N1 ahead_60
  - expect aspect N1 caution speed 60 within 1500ms
  - expect lamps N1 yellow speed_60 within 0s
