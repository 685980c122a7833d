version: 1
title: A trailing contact is reported at once, and a throw resets it
cabinet: ../cabinets/other-points.yaml
steps:
  - inject trailing W1 machine
  - expect position W1 unintended within 100ms
  - expect alarm W1 "machine reports trailing (intact open)"
  - expect coils W1 none for 300ms
  - move W1 reverse
  - expect position W1 reverse
  - expect contact W1 intact made within 0s
