version: 1
cabinet: test
io:
  plant:
    driver: wire
    socket: plant.sock
links:
  ixl:
    type: rasta
    interlocking: IXL
    local_id: 97
    remote_id: 96
    channels:
    - local: 127.0.0.1:8888
      remote: 127.0.0.1:9888
broken_rail:
  station: 41
  on_silence: alarm
  rbc: 127.0.0.1:7100
  detectors:
    down:
      listen:
      - 127.0.0.1:7001
      - 127.0.0.1:7002
      allow:
      - 127.0.0.1
      blocks:
      - 1
      - 2
    up:
      listen:
      - 127.0.0.1:7003
      - 127.0.0.1:7004
      allow:
      - 127.0.0.1
      blocks:
      - 2
      - 3
  blocks:
    1:
      from: 1000
      to: 2000
      section: T1
      signals:
      - S1
      route_set: IO/route
    2:
      from: 2000
      to: 3000
      section: T2
      signals:
      - S1
    3:
      from: 3000
      to: 4000
      section: T3
      signals:
      - S3
  signals:
    11: S1
  points:
    21: W1
  routes:
    31: IO/route
points:
  W1:
    type: ns
    link: ixl
    normal_is: right
    outputs:
      WR_N: plant/W1.WR_N
      WR_R: plant/W1.WR_R
      WLR: plant/W1.WLR
    inputs:
      WR_N: plant/W1.WR_N
      WR_R: plant/W1.WR_R
      WLR: plant/W1.WLR
      NKR: plant/W1.NKR
      RKR: plant/W1.RKR
  W9:
    type: point.yaml
    link: ixl
    normal_is: right
    outputs:
      WR: plant/W9.WR
      WLR: plant/W9.WLR
    inputs:
      WR_N: plant/W9.WR_N
      WR_R: plant/W9.WR_R
      WLR: plant/W9.WLR
      NKR: plant/W9.NKR
      RKR: plant/W9.RKR
    move_timeout: 3s
  W8:
    type: mj81-parallel
    link: ixl
    normal_is: right
    outputs:
      WR_N: plant/W8.WR_N
      WR_R: plant/W8.WR_R
      WLR: plant/W8.WLR
      pMCR: plant/W8.pMCR
      fMCR: plant/W8.fMCR
    inputs:
      WR_N: plant/W8.WR_N
      WR_R: plant/W8.WR_R
      WLR: plant/W8.WLR
      pMCR: plant/W8.pMCR
      fMCR: plant/W8.fMCR
      pNKR: plant/W8.pNKR
      pRKR: plant/W8.pRKR
      fNKR: plant/W8.fNKR
      fRKR: plant/W8.fRKR
    move_timeout: 900ms
signals:
  S1:
    type: three-aspect
    link: ixl
    outputs:
      yellow: plant/S1.yellow
      green: plant/S1.green
    inputs:
      red: plant/S1.red
      yellow: plant/S1.yellow
      green: plant/S1.green
  S3:
    type: three-aspect
    link: ixl
    outputs:
      yellow: plant/S3.yellow
      green: plant/S3.green
    inputs:
      red: plant/S3.red
      yellow: plant/S3.yellow
      green: plant/S3.green
  S9:
    type: signal.yaml
    link: ixl
    outputs:
      yellow: plant/S9.yellow
      green: plant/S9.green
    inputs:
      red: plant/S9.red
      yellow: plant/S9.yellow
      green: plant/S9.green
train_detection:
  TDS:
    link: ixl
    sections:
      T1:
        relay: plant/T1.relay
      T2:
        relay: plant/T2.relay
      T3:
        relay: plant/T3.relay
generic_io:
  IO:
    link: ixl
    outputs:
      1:
        wire: none
        name: route
    inputs: {}
monitor:
  listen: 127.0.0.1:19471
