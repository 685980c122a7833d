version: 1
title: Sections are disturbed while their I/O device is dead
cabinet: track-sections
steps:
  - inject dead-device plant
  - expect occupancy T101 disturbed within 50ms
  - expect occupancy T102 disturbed within 50ms
  - occupy T102
  - wait 100ms
  - never occupancy T102 vacant
  - repair dead-device plant
  - expect occupancy T101 vacant within 2s
  - expect occupancy T102 occupied
