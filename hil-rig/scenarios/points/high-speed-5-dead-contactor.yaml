version: 1
title: A contactor that does not pick ends the throw before the next starts
cabinet: ../cabinets/other-points.yaml
steps:
  - never coil W3 f1MCR on
  - inject dead-relay W3 p3MCR
  - move W3 reverse
  - expect movement-failed W3 within 1.3s
  - expect alarm W3 "tongue3 contactor did not pick"
  - expect coils W3 none
