version: 1
title: The isolator cuts a welded green, and the signal stays at stop
cabinet: ../cabinets/checked.yaml
steps:
  - inject welded-relay S3 green
  - show S3 proceed
  - expect aspect S3 proceed
  - show S3 stop
  - expect lamps S3 red within 100ms
  - never lamp S3 green lit
  - expect alarm S3 "green_relay made"
  - show S3 caution
  - expect lamps S3 red for 700ms
