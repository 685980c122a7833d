version: 1
title: Caution with a dead yellow ends at stop
cabinet: ../cabinets/signals.yaml
steps:
  - never lamp S3 green lit
  - never aspect S3 caution
  - inject dead-lamp S3 yellow
  - show S3 caution
  - expect alarm S3 "yellow lamp failed" within 600ms
  - expect lamps S3 red within 200ms
  - expect aspect S3 stop
