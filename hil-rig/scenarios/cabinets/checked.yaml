# Every checked type. The short time-out gives the plant a travel of 1 s.
version: 1
cabinet: checked

io:
  plant: {driver: wire, socket: plant.sock}

links:
  ixl:
    type: rasta
    interlocking: IXL
    local_id: 0x61
    remote_id: 0x60
    channels:
      - {local: "127.0.0.1:8888", remote: "127.0.0.1:9998"}

points:
  W1:
    type: ns-checked
    link: ixl
    normal_is: left
    move_timeout: 3s
    outputs:
      WR_N: plant/W1.WR_N
      WR_R: plant/W1.WR_R
      WLR: plant/W1.WLR
      ISR: plant/W1.ISR
    inputs:
      WR_N: plant/W1.WR_N
      WR_R: plant/W1.WR_R
      WLR: plant/W1.WLR
      ISR: plant/W1.ISR
      NKR: plant/W1.NKR
      NKR_back: plant/W1.NKR_back
      RKR: plant/W1.RKR
      RKR_back: plant/W1.RKR_back

  W2:
    type: mj81-checked
    link: ixl
    normal_is: left
    move_timeout: 3s
    outputs:
      WR_N: plant/W2.WR_N
      WR_R: plant/W2.WR_R
      WLR: plant/W2.WLR
      ISR: plant/W2.ISR
      pMCR: plant/W2.pMCR
      fMCR: plant/W2.fMCR
    inputs:
      WR_N: plant/W2.WR_N
      WR_R: plant/W2.WR_R
      WLR: plant/W2.WLR
      ISR: plant/W2.ISR
      pMCR: plant/W2.pMCR
      fMCR: plant/W2.fMCR
      pNKR: plant/W2.pNKR
      pNKR_back: plant/W2.pNKR_back
      pRKR: plant/W2.pRKR
      pRKR_back: plant/W2.pRKR_back
      fNKR: plant/W2.fNKR
      fNKR_back: plant/W2.fNKR_back
      fRKR: plant/W2.fRKR
      fRKR_back: plant/W2.fRKR_back

signals:
  S3:
    type: three-aspect-checked
    link: ixl
    outputs:
      yellow: plant/S3.yellow
      green: plant/S3.green
      ISR: plant/S3.ISR
    inputs:
      red: plant/S3.red
      red_back: plant/S3.red_back
      yellow: plant/S3.yellow
      yellow_back: plant/S3.yellow_back
      green: plant/S3.green
      green_back: plant/S3.green_back
      yellow_relay: plant/S3.yellow_relay
      green_relay: plant/S3.green_relay
      ISR: plant/S3.ISR

  S4:
    type: four-aspect-checked
    link: ixl
    outputs:
      yellow: plant/S4.yellow
      green: plant/S4.green
      ISR: plant/S4.ISR
    inputs:
      red: plant/S4.red
      red_back: plant/S4.red_back
      yellow: plant/S4.yellow
      yellow_back: plant/S4.yellow_back
      green: plant/S4.green
      green_back: plant/S4.green_back
      yellow_relay: plant/S4.yellow_relay
      green_relay: plant/S4.green_relay
      ISR: plant/S4.ISR

  S5:
    type: five-aspect-checked
    link: ixl
    outputs:
      yellow: plant/S5.yellow
      yellow2: plant/S5.yellow2
      green: plant/S5.green
      ISR: plant/S5.ISR
    inputs:
      red: plant/S5.red
      red_back: plant/S5.red_back
      yellow: plant/S5.yellow
      yellow_back: plant/S5.yellow_back
      yellow2: plant/S5.yellow2
      yellow2_back: plant/S5.yellow2_back
      green: plant/S5.green
      green_back: plant/S5.green_back
      yellow_relay: plant/S5.yellow_relay
      yellow2_relay: plant/S5.yellow2_relay
      green_relay: plant/S5.green_relay
      ISR: plant/S5.ISR
