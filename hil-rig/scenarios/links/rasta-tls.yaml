version: 1
title: RaSTA over TLS outlives one channel, and gives stop without both
cabinet: rasta-tls
steps:
  - show S1 proceed
  - expect aspect S1 proceed
  - hang-up ixl 1
  - expect aspect S1 proceed within 0s for 2s
  - inject link-cut ixl
  - expect lamps S1 red within 1.9s
