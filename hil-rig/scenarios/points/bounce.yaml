version: 1
title: A chattering detection contact delays the report, and does not fail the throw
cabinet: ../cabinets/points.yaml
steps:
  - never movement-failed W1
  - inject bounce W1 RKR
  - move W1 reverse
  - expect position W1 reverse within 1.5s
  - expect coils W1 none within 100ms
  - wait 300ms
  - expect position W1 reverse for 500ms
