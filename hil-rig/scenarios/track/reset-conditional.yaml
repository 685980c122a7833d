version: 1
title: FC-C is carried out only once the last axle has gone out
cabinet: axle-counters
steps:
  - never alarm TDS_2
  - occupy A201
  - inject miscount A201
  - expect occupancy A201 occupied within 100ms
  - expect resettable A201 no
  - force-clear A201 conditional
  - expect rejected A201 operational within 100ms
  - vacate A201
  - expect resettable A201 yes within 100ms
  - expect coils TDS_2 none for 500ms
  - force-clear A201 conditional
  - expect cleared A201 within 300ms
  - expect coils TDS_2 none within 1200ms for 600ms
  - expect resettable A201 no
