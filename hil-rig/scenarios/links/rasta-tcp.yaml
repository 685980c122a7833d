version: 1
title: RaSTA over TCP carries a throw, and a hang-up gives stop
cabinet: ../cabinets/rasta-tcp.yaml
steps:
  - move W1 reverse
  - show S1 proceed
  - expect position W1 reverse within 1.5s
  - expect aspect S1 proceed
  - hang-up ixl
  - expect lamps S1 red within 200ms
  - expect aspect S1 stop within 3s
