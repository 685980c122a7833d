version: 1
title: A cut RaSTA link puts the signal to stop, and it stays there on reconnection
cabinet: north-throat
steps:
  - show S1 proceed
  - expect aspect S1 proceed
  - inject link-cut ixl
  - expect lamps S1 red within 1.9s
  - expect alarm ixl "is down"
  - never lamp S1 green lit
  - expect connection S1 down
  - repair link-cut ixl
  - expect aspect S1 stop within 3s
