version: 1
title: A command that arrives too late is not obeyed
cabinet: north-throat
steps:
  - never motion W11 moving
  - inject link-delay ixl 3s
  - move W11 reverse
  - expect alarm ixl "is down" within 1.9s
  - wait until 4s
