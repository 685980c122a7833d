version: 1
title: A cut pair raises an alarm, and leaves the signal alone
cabinet: north-throat
steps:
  - show S1 proceed
  - expect cab-speed S1 150 within 2s
  - never lamps S1 red
  - inject bus-cut
  - expect alarm cab_bus stale
  - expect cab-peer none
  - repair bus-cut
  - expect cab-speed S1 150 within 2s
