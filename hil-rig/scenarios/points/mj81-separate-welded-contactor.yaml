version: 1
title: A welded MCR is found as the throw ends
cabinet: ../cabinets/points.yaml
steps:
  - inject welded-relay W3T MCR
  - move W3T reverse
  - expect alarm W3T "did not drop" within 2s
  - expect ability W3T unable
  - move W3T normal
  - expect coils W3T none for 1s
