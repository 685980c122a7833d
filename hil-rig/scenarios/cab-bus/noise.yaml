version: 1
title: Noise breaks the connection, and never gives a wrong speed
cabinet: north-throat
steps:
  - never cab-speed S1 150
  - show S1 caution
  - expect cab-speed S1 45 within 2s
  - inject bus-noise 1%
  - wait 2s
  - repair bus-noise 1%
  - inject bus-noise 50%
  - expect cab-peer none within 1.5s
  - repair bus-noise 50%
  - expect cab-speed S1 45 within 2s
