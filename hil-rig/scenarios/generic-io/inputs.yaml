version: 1
title: Single and antivalent inputs follow their switches
cabinet: generic-io
steps:
  - never input IO_07 key-in disturbed
  - switch IO_07 key-in on
  - switch IO_07 request on
  - expect input IO_07 key-in on within 100ms
  - expect input IO_07 request on within 100ms
  - switch IO_07 key-in off
  - expect input IO_07 key-in off within 100ms
  - expect input IO_07 request on within 0s
