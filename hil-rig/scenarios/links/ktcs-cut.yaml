version: 1
title: A ktcs link gives stop when its repeats run out
cabinet: ktcs
steps:
  - show S1 proceed
  - expect aspect S1 proceed
  - inject link-cut ixl
  - expect lamps S1 red within 1.4s
  - expect connection S1 down within 1.4s
  - repair link-cut ixl
  - expect aspect S1 stop within 6s
