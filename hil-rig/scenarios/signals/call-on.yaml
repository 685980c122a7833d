version: 1
title: The call-on is shown with stop, and is out before the signal clears
cabinet: ../cabinets/home-and-shunt.yaml
steps:
  - never alarm H1
  - never lamps H1 yellow call_on
  - show H1 stop call-on lit
  - expect aspect H1 stop call-on lit within 500ms
  - expect lamps H1 red call_on within 0s
  - show H1 caution route centre
  - expect aspect H1 caution route centre within 1s
