version: 1
title: Two throws and an aspect
cabinet: cabinet.yaml
steps:
  - move W9 reverse
  - expect position W9 reverse within 2s
  - move W8 reverse
  - expect position W8 reverse
  - show S9 reduce
  - expect lamps S9 yellow green
