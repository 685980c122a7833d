version: 1
title: A track circuit without its supply is occupied
cabinet: track-sections
steps:
  - inject no-track-power T101
  - expect occupancy T101 occupied within 50ms
  - expect supply T101 failed within 50ms
  - repair no-track-power T101
  - expect occupancy T101 vacant within 100ms
  - expect supply T101 good within 100ms
