version: 1
title: A button of the MMI reaches the interlocking, and is disturbed when the pair is cut
cabinet: generic-io
steps:
  - release ack
  - expect input IO_07 ack off within 2s
  - press ack
  - expect input IO_07 ack on within 2s
  - inject bus-cut
  - expect input IO_07 ack disturbed
