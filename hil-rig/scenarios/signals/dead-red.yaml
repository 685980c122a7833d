version: 1
title: A dead stop lamp is reported as no aspect, and the signal can still clear
cabinet: ../cabinets/signals.yaml
steps:
  - inject dead-lamp S3 red
  - expect aspect S3 none within 100ms
  - expect alarm S3 "red lamp failed"
  - show S3 proceed
  - expect aspect S3 proceed within 300ms
