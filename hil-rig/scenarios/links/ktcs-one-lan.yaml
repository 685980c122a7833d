version: 1
title: A ktcs link loses nothing with one of its LANs
cabinet: ktcs
steps:
  - never connection S1 down
  - inject link-cut ixl 1
  - show S1 caution
  - expect aspect S1 caution within 300ms for 2s
