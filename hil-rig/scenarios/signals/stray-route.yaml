version: 1
title: A route that lights by itself puts the signal to stop
cabinet: ../cabinets/home-and-shunt.yaml
steps:
  - show H1 proceed route right
  - expect aspect H1 proceed route right within 1s
  - inject false-feed H1 route_left
  - expect alarm H1 "route_left lamp proved when it should be dark" within 500ms
  - expect lamps H1 red route_left within 500ms
  - repair false-feed H1 route_left
  - expect aspect H1 stop within 500ms for 300ms
