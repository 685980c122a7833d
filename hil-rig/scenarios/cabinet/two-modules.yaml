version: 1
title: The loss of the frog's I/O module stops both motors
cabinet: canopen
steps:
  - move W21 reverse
  - expect lies W21 between
  - inject dead-device frog
  - expect coils W21 none within 50ms
  - expect movement-failed W21 within 50ms
  - expect motion W21 still within 100ms
  - repair dead-device frog
  - expect ability W21 able within 2s
  - never motion W21 moving
