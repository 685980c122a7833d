version: 1
title: A direction contactor is up only while its throw lasts
cabinet: ../cabinets/other-points.yaml
steps:
  - never coils W1 to_normal to_reverse
  - move W1 reverse
  - expect coils W1 to_reverse within 100ms
  - expect position W1 none within 300ms
  - expect position W1 reverse within 1.2s
  - expect coils W1 none within 100ms
  - move W1 normal
  - expect coils W1 to_normal within 200ms
  - expect position W1 normal within 1.3s
