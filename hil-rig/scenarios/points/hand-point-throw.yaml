version: 1
title: A hand point is reported as it lies, with no alarm
cabinet: ../cabinets/other-points.yaml
steps:
  - never alarm W4
  - expect ability W4 unable
  - crank W4 reverse
  - expect position W4 none within 200ms
  - expect position W4 reverse within 1.1s
  - crank W4 normal
  - expect position W4 normal within 1.2s
