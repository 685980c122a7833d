version: 1
title: A throw that failed at the tongue succeeds once the stone is gone
cabinet: ../cabinets/points.yaml
steps:
  - inject obstruction W4 tongue
  - move W4 reverse
  - expect movement-failed W4 within 3.1s
  - expect alarm W4 "tongue did not reach reverse"
  - expect position W4 none
  - repair obstruction W4 tongue
  - wait 200ms
  - never motion W4 moving for 1s
  - move W4 reverse
  - expect position W4 reverse
