version: 1
title: FC-U resets an axle counter that has miscounted
cabinet: axle-counters
steps:
  - never alarm TDS_2
  - never coil TDS_2 A201.reset on
  - inject miscount A202
  - expect occupancy A202 occupied within 100ms for 1s
  - force-clear A202 unconditional
  - expect coil TDS_2 A202.reset on within 50ms for 400ms
  - expect cleared A202
  - expect coil TDS_2 A202.reset off within 200ms for 1s
  - expect occupancy A202 vacant
