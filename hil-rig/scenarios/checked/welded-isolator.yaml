version: 1
title: A welded isolator is found at the next stop, before a second fault can join it
cabinet: ../cabinets/checked.yaml
steps:
  - inject welded-relay S5 ISR
  - show S5 alert
  - expect aspect S5 alert
  - show S5 stop
  - expect alarm S5 "isolator is up"
  - expect lamps S5 red
  - show S5 proceed
  - expect lamps S5 red for 700ms
