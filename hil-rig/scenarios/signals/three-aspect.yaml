version: 1
title: A three-aspect signal shows each aspect
cabinet: ../cabinets/signals.yaml
steps:
  - never alarm S3
  - expect lamps S3 red
  - show S3 caution
  - expect aspect S3 caution within 300ms
  - expect lamps S3 yellow within 0s
  - show S3 proceed
  - expect aspect S3 proceed within 300ms
  - expect lamps S3 green within 0s
  - show S3 stop
  - expect aspect S3 stop within 300ms
  - expect lamps S3 red within 0s
