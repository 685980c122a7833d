version: 1
title: The bus comes back with its adapter
cabinet: north-throat
steps:
  - expect cab-speed S1 0 within 2s
  - inject dead-device cab_bus
  - expect alarm cab_bus "adapter lost"
  - expect cab-peer none
  - repair dead-device cab_bus
  - expect cab-speed S1 0 within 3s
