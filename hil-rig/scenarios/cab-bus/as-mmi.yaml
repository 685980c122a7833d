version: 1
title: As an MMI, the gateway sends its button to whichever ATP is master
cabinet: ../cabinets/mmi.yaml
steps:
  - expect cab-button ack released within 3s
  - press ack
  - expect cab-button ack pressed within 2s
  - inject dead-station atp1
  - expect cab-peer atp2 within 4s
  - expect cab-button ack pressed within 2s
