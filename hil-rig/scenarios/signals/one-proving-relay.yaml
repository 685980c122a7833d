version: 1
title: With one proving relay, the dead lamp of two is found by trying
cabinet: ../cabinets/british-signal.yaml
steps:
  - show E1 YY
  - expect aspect E1 YY within 1s
  - inject dead-lamp E1 yellow2
  - expect aspect E1 Y within 1s
  - expect alarm E1 "lamp failed"
  - expect lamps E1 yellow within 1s
