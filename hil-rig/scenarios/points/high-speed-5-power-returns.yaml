version: 1
title: The stagger cannot help when the motor supply comes back in mid-throw
cabinet: ../cabinets/other-points.yaml
steps:
  - inject no-motor-power W3
  - move W3 reverse
  - expect contact W3 f2MCR made within 1.4s
  - repair no-motor-power W3
  - expect inrush W3 200ms within 0s
  - expect position W3 reverse within 2s
