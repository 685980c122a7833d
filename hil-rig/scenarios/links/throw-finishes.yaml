version: 1
title: A throw under way finishes when the link is cut
cabinet: north-throat
steps:
  - move W21 reverse
  - expect motion W21 moving
  - inject link-cut ixl
  - expect alarm ixl "is down" within 1.9s
  - expect lies W21 reverse within 2s
  - expect coils W21 none within 100ms
  - repair link-cut ixl
  - expect position W21 reverse within 3s
