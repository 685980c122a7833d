version: 1
title: A relay that is up as the daemon starts makes its point unable
cabinet: ../cabinets/points.yaml
steps:
  - never coil W1 WR_R on
  - daemon stop
  - inject false-feed W1 WLR
  - wait 200ms
  - daemon start
  - expect ability W1 unable within 5s
  - expect ability W2 able
