version: 1
title: With no WR, the remembered end shows up a point that was run through
cabinet: ../cabinets/other-points.yaml
steps:
  - inject run-through W2 machine
  - expect position W2 unintended within 100ms for 500ms
  - move W2 reverse
  - expect position W2 reverse
