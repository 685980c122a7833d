version: 1
title: Active-low relays behind a dead-man throw a point
cabinet: pi-relay-board
steps:
  - move W11 reverse
  - expect coils W11 WLR WR_R within 200ms
  - expect position W11 reverse within 3.3s
  - expect coils W11 none within 100ms
