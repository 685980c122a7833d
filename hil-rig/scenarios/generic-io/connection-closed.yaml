version: 1
title: Outputs drop with the connection, and do not return with it
cabinet: generic-io
steps:
  - set IO_07 release on warning on
  - expect coils IO_07 release warning within 50ms
  - disconnect IO_07
  - expect coils IO_07 none within 50ms
  - connect IO_07
  - expect connection IO_07 up
  - expect coils IO_07 none within 0s for 1s
