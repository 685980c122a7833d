version: 1
title: A throw is followed from raw contact levels alone
cabinet: ../cabinets/points.yaml
steps:
  # With every contact forced, the model of the plant has no say.
  - force W1 WLR open
  - force W1 WR_N made
  - force W1 WR_R open
  - force W1 NKR made
  - force W1 RKR open
  - move W1 reverse
  - wait until 50ms
  - force W1 WLR made
  - expect coil W1 WR_R on within 50ms
  - force W1 WR_N open
  - force W1 WR_R made
  - force W1 NKR open
  - wait until 1.8s
  - expect position W1 none within 0s
  - force W1 RKR made
  - expect position W1 reverse within 50ms
  - force W1 WLR open
  - expect coils W1 none within 50ms
