version: 1
title: Green is never seen without its junction indicator, even while that changes
cabinet: ../cabinets/british-signal.yaml
steps:
  - never alarm E1
  - never lamps E1 green
  - show E1 G junction 1
  - expect aspect E1 G junction 1 within 1s
  - show E1 G junction 4
  - expect lamp E1 red lit within 200ms
  - expect aspect E1 G junction 4 within 1500ms
  - expect lamps E1 green junction_4 within 0s
  - disconnect E1
  - expect lamps E1 red within 1s
