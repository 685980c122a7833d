version: 1
title: A detection contact that shorts in mid-stroke proves nothing without its back contact
cabinet: ../cabinets/checked.yaml
steps:
  - move W1 reverse
  - expect lies W1 between
  - wait 300ms
  - inject shorted-contact W1 RKR
  - expect position W1 reverse within 1.2s
  - expect lies W1 reverse within 0s
  - move W1 normal
  - expect position W1 normal within 1.5s
  - expect alarm W1 "RKR may be stuck made"
  - move W1 reverse
  - expect movement-failed W1
  - expect position W1 normal for 300ms
