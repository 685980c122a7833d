version: 1
title: A relay that proved in time during a stall is not judged late
cabinet: framed
steps:
  - never alarm W11
  - move W11 reverse
  - expect coil W11 WLR on
  - stall 700ms
  - expect position W11 reverse within 6s
