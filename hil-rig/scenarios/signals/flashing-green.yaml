version: 1
title: Green flashes, with a steady report and no red between the flashes
cabinet: ../cabinets/german-signal.yaml
steps:
  - never alarm N1
  - never aspect N1 proceed
  - never lamps N1 green
  - show N1 flashing-green
  - expect aspect N1 flashing-green within 1s
  - never lamp N1 red lit
  - expect lamps N1 flashing green within 1s
  - expect aspect N1 flashing-green within 0s for 1500ms
