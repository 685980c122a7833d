version: 1
title: An antivalent output drives one of its two wires
cabinet: generic-io
steps:
  - never coils IO_07 release release.validation
  - expect coils IO_07 none
  - set IO_07 release on
  - expect coils IO_07 release within 50ms
  - expect output IO_07 release undisturbed for 700ms
  - set IO_07 release off
  - expect coils IO_07 release.validation within 50ms
