version: 1
title: The isolator proves before a direction contactor is picked
cabinet: ../cabinets/other-points.yaml
steps:
  - never coil W2 NWR on
  - move W2 reverse
  - expect coil W2 WIR on within 100ms
  - expect coils W2 WIR RWR within 200ms
  - expect position W2 reverse within 1.3s
  - expect coils W2 none within 100ms
