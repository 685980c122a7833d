version: 1
title: A welded reset relay leaves its section disturbed until it is mended and reset
cabinet: axle-counters
steps:
  - inject welded-relay TDS_2 A201.reset
  - force-clear A201 unconditional
  - expect occupancy A201 disturbed within 1700ms
  - expect alarm TDS_2 "A201.reset is up when it should be down"
  - force-clear A201 unconditional
  - expect rejected A201 technical within 100ms
  - repair welded-relay TDS_2 A201.reset
  - expect alarm TDS_2 "A201.reset has been up unasked" within 200ms
  - expect occupancy A201 disturbed for 500ms
  - force-clear A201 unconditional
  - expect cleared A201 within 1300ms
