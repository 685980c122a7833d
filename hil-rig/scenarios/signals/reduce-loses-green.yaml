version: 1
title: Yellow and green falls back to caution when green goes out
cabinet: ../cabinets/signals.yaml
steps:
  - show S4 reduce
  - expect aspect S4 reduce
  - inject dead-lamp S4 green
  - expect aspect S4 caution within 400ms
  - expect coils S4 yellow
