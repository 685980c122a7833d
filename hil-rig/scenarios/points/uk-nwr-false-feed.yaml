version: 1
title: Behind the isolator a falsely fed contactor moves nothing
cabinet: ../cabinets/other-points.yaml
steps:
  - never motion W2 moving
  - inject false-feed W2 RWR
  - expect position W2 none within 200ms
  - expect ability W2 unable
  - expect alarm W2 RWR
  - repair false-feed W2 RWR
  - expect position W2 normal within 200ms
