version: 1
title: A dark signal lights at stop when its connection closes
cabinet: ../cabinets/signals.yaml
steps:
  - show S3 stop dark
  - expect aspect S3 dark within 300ms
  - expect lamps S3 none within 0s
  - disconnect S3
  - expect lamps S3 red within 200ms
