version: 1
title: The cab is told each aspect's speed, and the point's position
cabinet: north-throat
steps:
  - expect cab-speed S1 0 within 2s
  - show S1 caution
  - expect cab-speed S1 45 within 2s
  - move W21 reverse
  - expect cab-position W21 none within 2s
  - expect cab-position W21 reverse within 5s
