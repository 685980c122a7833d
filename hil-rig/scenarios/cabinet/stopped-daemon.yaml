version: 1
title: SIGTERM in mid-throw drops every output and closes the link
cabinet: north-throat
steps:
  - show S1 caution
  - move W21 reverse
  - expect lies W21 between
  - daemon stop
  - expect coils W21 none within 100ms
  - expect coils S1 none within 100ms
  - expect connection W21 down
