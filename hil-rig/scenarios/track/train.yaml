version: 1
title: A train passes through two sections
cabinet: track-sections
steps:
  - never alarm TDS_1
  - occupy T101
  - expect occupancy T101 occupied within 50ms
  - expect occupancy T102 vacant within 0s
  - occupy T102
  - vacate T101
  - expect occupancy T102 occupied within 50ms
  - expect occupancy T101 vacant within 100ms
  - vacate T102
  - expect occupancy T102 vacant within 100ms
