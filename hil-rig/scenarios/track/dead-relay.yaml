version: 1
title: A dead track relay never gives vacant
cabinet: track-sections
steps:
  - inject dead-relay TDS_1 T102
  - expect occupancy T102 occupied within 50ms for 1s
