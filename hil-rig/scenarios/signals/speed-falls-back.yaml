version: 1
title: A failed speed gives way to the next lower one, and the last to stop
cabinet: ../cabinets/german-signal.yaml
steps:
  - show N1 caution speed 60
  - expect aspect N1 caution speed 60 within 1s
  - inject dead-lamp N1 speed_60
  - expect alarm N1 "speed_60 lamp failed"
  - expect aspect N1 caution speed 40 within 1s
  - expect lamps N1 yellow speed_40 within 0s
  - inject dead-lamp N1 speed_40
  - expect aspect N1 stop within 1s
  - repair dead-lamp N1 speed_40
  - expect lamps N1 red for 300ms
