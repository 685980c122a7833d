version: 1
title: An open detection contact is never taken for an end position
cabinet: ../cabinets/points.yaml
steps:
  - never position W1 reverse
  - inject open-contact W1 RKR
  - move W1 reverse
  - expect lies W1 reverse within 1.3s
  - expect movement-failed W1 within 2.2s
  - expect alarm W1 "RKR open"
