version: 1
title: A command whose sender gave up during a stall is not obeyed
cabinet: ktcs
steps:
  - never coil W11 WLR on
  - stall 1.1s
  - move W11 reverse
  - expect connection W11 down
  - expect position W11 normal within 6s
