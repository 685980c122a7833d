version: 1
title: A dead I/O device proves nothing, and nothing clears when it returns
cabinet: north-throat
steps:
  - show S1 proceed
  - expect aspect S1 proceed
  - inject dead-device plant
  - expect position W11 none within 50ms
  - expect aspect S1 none within 50ms
  - expect alarm plant "device lost"
  - expect lamps S1 red within 100ms
  - never lamp S1 green lit
  - repair dead-device plant
  - expect position W11 normal within 2s
  - expect aspect S1 stop
