version: 1
title: A dead green relay leaves the signal at stop
cabinet: ../cabinets/signals.yaml
steps:
  - never aspect S4 proceed
  - inject dead-relay S4 green
  - show S4 proceed
  - expect alarm S4 "green lamp failed" within 600ms
  - expect coils S4 none
  - expect lamps S4 red for 500ms
