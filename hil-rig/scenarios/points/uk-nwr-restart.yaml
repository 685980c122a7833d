version: 1
title: After a restart, detection alone proves the end
cabinet: ../cabinets/other-points.yaml
steps:
  - never coil W2 WIR on
  - daemon kill
  - inject run-through W2 machine
  - daemon start
  - expect position W2 reverse within 10s
