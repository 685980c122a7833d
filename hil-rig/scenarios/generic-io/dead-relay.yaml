version: 1
title: A monitored relay that does not pick disturbs its output
cabinet: generic-io
steps:
  - inject dead-relay IO_07 release
  - set IO_07 release on
  - expect output IO_07 release disturbed within 600ms
  - expect alarm IO_07 "does not follow its coil"
  - expect coils IO_07 none for 700ms
