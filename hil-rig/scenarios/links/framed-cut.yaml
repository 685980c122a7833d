version: 1
title: A framed link finds a cut by its heartbeat
cabinet: framed
steps:
  - show S1 proceed
  - expect aspect S1 proceed
  - inject link-cut ixl
  - expect lamps S1 red within 1.6s
  - expect alarm ixl "is down"
