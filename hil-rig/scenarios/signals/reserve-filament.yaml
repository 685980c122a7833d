version: 1
title: A lamp on its reserve filament keeps its aspect, and asks to be changed
cabinet: ../cabinets/home-and-shunt.yaml
steps:
  - show H1 proceed
  - expect aspect H1 proceed within 500ms
  - never aspect H1 caution
  - inject burnt-filament H1 green
  - expect alarm H1 "green lamp burns on its reserve filament" within 1s
  - expect lamps H1 green within 0s
  - expect aspect H1 proceed within 0s for 300ms
