version: 1
title: A throw stops when its point is released for maintenance
cabinet: north-throat
steps:
  - never lies W11 reverse
  - move W11 reverse
  - expect motion W11 moving
  - wait 500ms
  - maintenance W11
  - expect coils W11 none within 50ms
  - expect motion W11 still within 200ms for 9s
  - expect position W11 none within 2s
