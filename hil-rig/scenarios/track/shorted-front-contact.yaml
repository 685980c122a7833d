version: 1
title: The back contact shows up a shorted front contact under a train
cabinet: track-sections
steps:
  - inject shorted-contact TDS_1 T101.relay
  - occupy T101
  - expect occupancy T101 disturbed within 300ms for 500ms
  - expect alarm TDS_1 "T101 disturbed"
