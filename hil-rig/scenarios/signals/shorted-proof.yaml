version: 1
title: A lamp that proves while dark keeps the signal at stop
cabinet: ../cabinets/signals.yaml
steps:
  - never coil S3 yellow on
  - inject shorted-contact S3 green
  - expect alarm S3 "should be dark" within 100ms
  - show S3 caution
  - expect lamps S3 red for 700ms
