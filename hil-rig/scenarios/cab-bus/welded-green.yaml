version: 1
title: The cab is told stop even while a welded green burns
cabinet: north-throat
steps:
  - inject welded-relay S1 green
  - show S1 proceed
  - expect cab-speed S1 150 within 2s
  - show S1 stop
  - expect cab-speed S1 0 within 2s
  - expect lamps S1 green within 0s
