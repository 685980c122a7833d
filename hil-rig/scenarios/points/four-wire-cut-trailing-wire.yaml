version: 1
title: A cut trailing wire reads as trailed, and fails a throw
cabinet: ../cabinets/other-points.yaml
steps:
  - never position W1 reverse
  - inject open-contact W1 intact
  - expect position W1 unintended within 100ms
  - move W1 reverse
  - expect movement-failed W1 within 1.5s
  - expect lies W1 reverse within 0s
  - expect coils W1 none
