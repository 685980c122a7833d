version: 1
title: RaSTA loses nothing with one of its two channels
cabinet: north-throat
steps:
  - never connection S1 down
  - inject link-cut ixl 0
  - show S1 proceed
  - expect aspect S1 proceed within 300ms for 2.5s
