# Every shipped point type. The short time-out gives the plant a travel of 1 s.
version: 1
cabinet: points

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
    type: ns
    link: ixl
    normal_is: left
    move_timeout: 3s
    outputs: {WR_N: plant/W1.WR_N, WR_R: plant/W1.WR_R, WLR: plant/W1.WLR}
    inputs:
      WR_N: plant/W1.WR_N
      WR_R: plant/W1.WR_R
      WLR: plant/W1.WLR
      NKR: plant/W1.NKR
      RKR: plant/W1.RKR

  W2:
    type: ns-am
    link: ixl
    normal_is: right
    move_timeout: 3s
    outputs: {WR_N: plant/W2.WR_N, WR_R: plant/W2.WR_R, WLR: plant/W2.WLR}
    inputs:
      WR_N: plant/W2.WR_N
      WR_R: plant/W2.WR_R
      WLR: plant/W2.WLR
      NKR: plant/W2.NKR
      RKR: plant/W2.RKR

  W3T:  # the tongue of W3
    type: mj81-separate
    link: ixl
    normal_is: left
    move_timeout: 3s
    outputs: {WR_N: plant/W3T.WR_N, WR_R: plant/W3T.WR_R, WLR: plant/W3T.WLR, MCR: plant/W3T.MCR}
    inputs:
      WR_N: plant/W3T.WR_N
      WR_R: plant/W3T.WR_R
      WLR: plant/W3T.WLR
      MCR: plant/W3T.MCR
      NKR: plant/W3T.NKR
      RKR: plant/W3T.RKR

  W3F:  # its frog
    type: mj81-separate
    link: ixl
    normal_is: left
    move_timeout: 3s
    outputs: {WR_N: plant/W3F.WR_N, WR_R: plant/W3F.WR_R, WLR: plant/W3F.WLR, MCR: plant/W3F.MCR}
    inputs:
      WR_N: plant/W3F.WR_N
      WR_R: plant/W3F.WR_R
      WLR: plant/W3F.WLR
      MCR: plant/W3F.MCR
      NKR: plant/W3F.NKR
      RKR: plant/W3F.RKR

  W4:
    type: mj81-parallel
    link: ixl
    normal_is: left
    move_timeout: 3s
    outputs:
      WR_N: plant/W4.WR_N
      WR_R: plant/W4.WR_R
      WLR: plant/W4.WLR
      pMCR: plant/W4.pMCR
      fMCR: plant/W4.fMCR
    inputs:
      WR_N: plant/W4.WR_N
      WR_R: plant/W4.WR_R
      WLR: plant/W4.WLR
      pMCR: plant/W4.pMCR
      fMCR: plant/W4.fMCR
      pNKR: plant/W4.pNKR
      pRKR: plant/W4.pRKR
      fNKR: plant/W4.fNKR
      fRKR: plant/W4.fRKR

  W5:
    type: mj81-parallel
    link: ixl
    normal_is: left
    move_timeout: 3s
    cut_off: individual
    outputs:
      WR_N: plant/W5.WR_N
      WR_R: plant/W5.WR_R
      WLR: plant/W5.WLR
      pMCR: plant/W5.pMCR
      fMCR: plant/W5.fMCR
    inputs:
      WR_N: plant/W5.WR_N
      WR_R: plant/W5.WR_R
      WLR: plant/W5.WLR
      pMCR: plant/W5.pMCR
      fMCR: plant/W5.fMCR
      pNKR: plant/W5.pNKR
      pRKR: plant/W5.pRKR
      fNKR: plant/W5.fNKR
      fRKR: plant/W5.fRKR

  W6:  # WR on one polarity output
    type: ns
    link: ixl
    normal_is: left
    move_timeout: 3s
    outputs: {WR: plant/W6.WR, WLR: plant/W6.WLR}
    inputs:
      WR_N: plant/W6.WR_N
      WR_R: plant/W6.WR_R
      WLR: plant/W6.WLR
      NKR: plant/W6.NKR
      RKR: plant/W6.RKR
