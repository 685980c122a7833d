version: 1
title: An output flashes until it is commanded off
cabinet: generic-io
steps:
  - set IO_07 warning flashing
  - expect coil IO_07 warning on within 50ms
  - expect coil IO_07 warning off within 510ms
  - expect coil IO_07 warning on within 510ms
  - set IO_07 warning off
  - expect coil IO_07 warning off within 50ms for 1.2s
