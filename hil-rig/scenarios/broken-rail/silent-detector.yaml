version: 1
title: A silent detector raises an alarm, and the other still closes the block
cabinet: broken-rail
steps:
  - inject link-cut down
  - expect alarm down silent within 3.1s
  - inject broken-rail up 412
  - expect occupancy V412 disturbed within 50ms
