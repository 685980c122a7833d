version: 1
title: The second MMI takes over from a dead one
cabinet: north-throat
steps:
  - inject dead-station mmi2
  - expect cab-peer mmi1 within 2s
  - repair dead-station mmi2
  - inject dead-station mmi1
  - expect cab-peer mmi2 within 2s
  - expect cab-position W21 normal within 2s
