version: 1
title: A section that was occupied only during a stall is still reported occupied
cabinet: track-sections
steps:
  - stall 350ms
  - occupy T102
  - wait 200ms
  - vacate T102
  - expect occupancy T102 occupied
  - expect occupancy T102 vacant
