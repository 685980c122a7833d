version: 1
title: The pivot lamp burns in both aspects, and without it the signal does not clear
cabinet: ../cabinets/home-and-shunt.yaml
steps:
  - show R1 proceed
  - expect aspect R1 proceed within 500ms
  - expect lamps R1 pivot white within 0s
  - inject dead-lamp R1 pivot
  - expect alarm R1 "pivot lamp failed"
  - expect lamps R1 red within 500ms
  - repair dead-lamp R1 pivot
  - expect aspect R1 stop within 500ms
