version: 1
title: With no dark relay, a falsely fed green keeps its yellow
cabinet: ../cabinets/signals.yaml
steps:
  - show S4 caution
  - expect aspect S4 caution
  - never lamps S4 green
  - inject false-feed S4 green
  - expect alarm S4 "green lamp proved when it should be dark"
  - expect lamps S4 yellow green for 1s
