version: 1
title: A green that will not flash gets yellow beside it, and is not reported
cabinet: ../cabinets/german-signal.yaml
steps:
  - never aspect N1 proceed
  - inject welded-relay N1 green
  - show N1 flashing-green
  - expect alarm N1 "green did not go dark between flashes" within 1500ms
  - expect lamps N1 yellow green within 200ms
  - expect aspect N1 none for 300ms
