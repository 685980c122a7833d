version: 1
title: A welded direction contactor keeps the other from being picked
cabinet: ../cabinets/other-points.yaml
steps:
  - never coil W1 to_normal on
  - inject welded-relay W1 to_reverse
  - move W1 reverse
  - expect position W1 reverse within 1.3s
  - expect ability W1 unable
  - move W1 normal
  - expect refusal W1
  - expect lies W1 reverse for 500ms
