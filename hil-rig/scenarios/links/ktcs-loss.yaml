version: 1
title: A ktcs link repeats what one LAN loses, and gives stop when both lose everything
cabinet: ktcs
steps:
  - inject link-loss ixl 100% 0
  - inject link-loss ixl 5% 1
  - show S1 proceed
  - expect aspect S1 proceed within 2s for 5s
  - repair link-loss ixl 5% 1
  - inject link-loss ixl 100% 1
  - expect lamps S1 red within 1.4s
