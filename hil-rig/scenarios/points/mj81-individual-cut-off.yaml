version: 1
title: With individual cut-off each contactor drops as its machine arrives
cabinet: ../cabinets/points.yaml
steps:
  - inject obstruction W5 frog
  - move W5 reverse
  - expect coils W5 WLR pMCR fMCR WR_R within 200ms
  - expect coils W5 WLR fMCR WR_R within 1.2s for 300ms
  - expect position W5 none within 0s
  - repair obstruction W5 frog
  - expect position W5 reverse within 500ms
