version: 1
title: One shorted wire of a pair disturbs the input, and never switches it on
cabinet: generic-io
steps:
  - never input IO_07 gate-shut on
  - inject shorted-contact IO_07 gate-shut
  - expect input IO_07 gate-shut disturbed within 300ms
  - expect alarm IO_07 "not equivalent"
