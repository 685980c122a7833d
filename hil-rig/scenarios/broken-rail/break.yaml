version: 1
title: A broken rail closes its block, and only that block
cabinet: broken-rail
steps:
  - never block 412 closed
  - show S41 proceed
  - expect aspect S41 proceed
  - inject broken-rail down 411 41250
  - expect lamps S41 red within 100ms
  - expect occupancy T411 disturbed within 50ms
  - expect block 411 closed within 50ms
  - expect rbc 411 broken within 50ms
  - expect alarm block 411 "41250 m"
  - show S41 proceed
  - never lamp S41 green lit
