version: 1
title: Commanded back, the machines stop and start again one by one
cabinet: ../cabinets/other-points.yaml
steps:
  - never inrush W3 200ms
  - never position W3 reverse
  - never movement-failed W3
  - move W3 reverse
  - expect contact W3 p3NKR open
  - move W3 normal
  - expect coil W3 p3MCR off within 100ms
  - expect coils W3 WLR WR_N p1MCR within 300ms
  - expect position W3 normal within 2s
