version: 1
title: A signal that is released for maintenance goes to stop
cabinet: north-throat
steps:
  - show S1 proceed
  - expect aspect S1 proceed
  - maintenance S1
  - expect lamps S1 red within 200ms for 9s
  - expect aspect S1 stop within 2s for 1s
