version: 1
title: Proceed falls back to caution when green goes out, and stays there
cabinet: ../cabinets/signals.yaml
steps:
  - show S3 proceed
  - expect aspect S3 proceed
  - inject dead-lamp S3 green
  - expect aspect S3 caution within 400ms
  - expect alarm S3 "green lamp failed"
  - repair dead-lamp S3 green
  - expect lamps S3 yellow for 1s
