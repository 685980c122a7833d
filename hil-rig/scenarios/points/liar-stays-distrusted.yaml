version: 1
title: A contact that was caught lying is not believed later, even after a restart
cabinet: ../cabinets/points.yaml
steps:
  - never position W1 reverse
  - move W1 reverse
  - expect lies W1 between
  - inject shorted-contact W1 RKR
  - expect alarm W1 "RKR may be stuck made"
  - expect movement-failed W1
  - expect motion W1 still for 300ms
  - daemon kill
  - expect connection W1 down within 2s
  - daemon start
  - expect position W1 none within 5s for 500ms
