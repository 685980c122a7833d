version: 1
title: A jammed frog fails alone when it is an element of its own
cabinet: ../cabinets/points.yaml
steps:
  - never position W3F reverse
  - never movement-failed W3T
  - inject obstruction W3F machine
  - move W3T reverse
  - move W3F reverse
  - expect position W3T reverse within 1.5s
  - expect movement-failed W3F within 2.2s
  - expect coils W3F none within 100ms
