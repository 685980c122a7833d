version: 1
title: Five machines start one after another, once WR has proven
cabinet: ../cabinets/other-points.yaml
steps:
  - never inrush W3 200ms
  - move W3 reverse
  - expect coils W3 WLR WR_R p1MCR within 200ms
  - expect coils W3 WLR WR_R p1MCR p2MCR within 300ms
  - expect coil W3 p3MCR on within 300ms
  - expect coil W3 f1MCR on within 300ms
  - expect coil W3 f2MCR on within 300ms
  - expect position W3 reverse within 2s
  - expect coils W3 none within 100ms
