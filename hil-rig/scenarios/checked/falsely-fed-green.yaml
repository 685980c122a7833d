version: 1
title: A green that is falsely fed beside yellow goes to stop, and never shows alone
cabinet: ../cabinets/checked.yaml
steps:
  - never lamps S4 green
  - show S4 caution
  - expect aspect S4 caution
  - inject false-feed S4 green
  - expect lamps S4 red within 200ms for 700ms
  - expect aspect S4 stop
