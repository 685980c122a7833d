version: 1
title: A falsely fed contactor moves nothing, and is found at once
cabinet: ../cabinets/checked.yaml
steps:
  - move W2 reverse
  - expect lies W2 between
  - maintenance W2
  - expect motion W2 still
  - never motion W2 moving
  - inject false-feed W2 pMCR
  - expect alarm W2 "tongue contactor up at rest"
