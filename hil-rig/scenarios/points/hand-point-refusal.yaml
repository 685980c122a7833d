version: 1
title: A hand point refuses a command in the way that SCI-P allows
cabinet: ../cabinets/other-points.yaml
steps:
  - never movement-failed W4
  - move W4 reverse
  - expect refusal W4
  - expect log "the point is only detected"
  - note "Where ability is not reported, Movement Failed is the answer"
  - move W5 reverse
  - expect movement-failed W5
  - expect position W5 normal within 0s
