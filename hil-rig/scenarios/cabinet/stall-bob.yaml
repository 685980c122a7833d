version: 1
title: A track relay that bobs as a stall begins is not counted as up
cabinet: ../cabinets/ktcs-sections.yaml
steps:
  - occupy T3
  - expect occupancy T3 occupied for 200ms
  - never occupancy T3 vacant
  - force TDS_2 T3.relay made
  - wait 30ms
  - stall 400ms
  - wait 30ms
  - force TDS_2 T3.relay free
  - wait 600ms
  - expect occupancy T3 occupied within 3s
