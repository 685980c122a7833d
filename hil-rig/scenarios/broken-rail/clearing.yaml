version: 1
title: A block is cleared only after the break has gone, and its signal stays at stop
cabinet: broken-rail
steps:
  - inject broken-rail down 411
  - expect block 411 closed
  - clear 411
  - expect log "refused to clear block 411"
  - expect block 411 closed for 300ms
  - repair broken-rail down 411
  - expect block 411 closed for 3s
  - clear 411
  - expect block 411 open
  - expect occupancy T411 vacant
  - expect lamps S41 red for 500ms
