version: 1
title: A welded green is put out by the dark relay, with an alarm
cabinet: ../cabinets/signals.yaml
steps:
  - inject welded-relay S3 green
  - show S3 proceed
  - expect aspect S3 proceed
  - show S3 stop
  - expect coils S3 none within 100ms
  - expect alarm S3 "green lamp proved when it should be dark" within 600ms
  - expect lamps S3 none within 100ms
  - never lamp S3 green lit
  - expect aspect S3 none for 500ms
