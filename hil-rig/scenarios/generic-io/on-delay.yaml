version: 1
title: An input counts only after its delay
cabinet: generic-io
steps:
  - switch IO_07 gate-shut on
  - never input IO_07 gate-shut on for 300ms
  - expect input IO_07 gate-shut on within 300ms
