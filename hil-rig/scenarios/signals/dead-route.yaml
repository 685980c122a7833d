version: 1
title: A signal whose route indicator will not light stays at stop
cabinet: ../cabinets/home-and-shunt.yaml
steps:
  - never lamp H1 yellow lit
  - inject dead-lamp H1 route_left
  - show H1 caution route left
  - expect alarm H1 "route_left lamp failed" within 1s
  - repair dead-lamp H1 route_left
  - expect aspect H1 stop for 500ms
