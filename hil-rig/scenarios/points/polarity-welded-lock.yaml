version: 1
title: Under a welded WLR the polarity output is held, so the point does not run back
cabinet: ../cabinets/points.yaml
steps:
  - inject welded-relay W6 WLR
  - move W6 reverse
  - expect position W6 reverse within 1.5s
  - never motion W6 moving
  - expect ability W6 unable
  - expect coils W6 WR for 1s
