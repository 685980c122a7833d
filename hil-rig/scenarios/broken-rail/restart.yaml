version: 1
title: A closure outlasts a killed daemon
cabinet: broken-rail
steps:
  - inject broken-rail down 411
  - expect block 411 closed
  - repair broken-rail down 411
  - wait 1s
  - never block 411 open
  - daemon kill
  - daemon start
  - expect block 411 closed within 2s
  - expect occupancy T411 disturbed within 5s
