version: 1
title: Nothing clears or moves by itself after a killed daemon is started again
cabinet: north-throat
steps:
  - show S1 proceed
  - expect aspect S1 proceed
  - move W11 reverse
  - expect lies W11 between
  - daemon kill
  - expect lamps S1 red within 100ms
  - expect motion W11 still within 100ms
  - never lamp S1 green lit
  - never motion W11 moving
  - daemon start
  - expect aspect S1 stop within 5s
  - expect position W11 none
