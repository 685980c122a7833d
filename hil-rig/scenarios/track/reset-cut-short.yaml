version: 1
title: A reset ends with its connection, and does not come back with it
cabinet: axle-counters
steps:
  - force-clear A201 unconditional
  - expect coil TDS_2 A201.reset on within 50ms for 200ms
  - disconnect TDS_2
  - expect coils TDS_2 none within 100ms
  - never coil TDS_2 A201.reset on
  - never cleared A201
  - connect TDS_2
  - expect occupancy A201 vacant within 2s for 1s
