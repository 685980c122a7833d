version: 1
title: A framed link reconnects after a hang-up, and a throw finishes meanwhile
cabinet: framed
steps:
  - move W11 reverse
  - expect motion W11 moving
  - hang-up ixl
  - expect connection W11 down within 50ms
  - expect connection W11 up
  - expect position W11 reverse within 3.2s
