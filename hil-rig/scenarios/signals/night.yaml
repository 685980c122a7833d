version: 1
title: Night luminosity is proven, and given up if its relay fails
cabinet: ../cabinets/signals.yaml
steps:
  - dim S3 night
  - expect luminosity S3 night within 200ms
  - expect coils S3 night
  - inject dead-relay S3 night
  - expect luminosity S3 day within 200ms
  - expect alarm S3 "night relay"
  - expect coils S3 none
