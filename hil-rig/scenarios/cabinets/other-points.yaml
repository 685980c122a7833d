# Points without WR, a staggered one, and hand points. The short time-outs give quick throws.
version: 1
cabinet: other-points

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
    type: four-wire
    link: ixl
    normal_is: left
    move_timeout: 3s
    outputs: {to_normal: plant/W1.to_normal, to_reverse: plant/W1.to_reverse}
    inputs:
      to_normal: plant/W1.to_normal
      to_reverse: plant/W1.to_reverse
      NKR: plant/W1.NKR
      RKR: plant/W1.RKR
      intact: plant/W1.intact

  W2:
    type: uk-nwr
    link: ixl
    normal_is: right
    move_timeout: 3s
    outputs: {NWR: plant/W2.NWR, RWR: plant/W2.RWR, WIR: plant/W2.WIR}
    inputs:
      NWR: plant/W2.NWR
      RWR: plant/W2.RWR
      WIR: plant/W2.WIR
      NWKR: plant/W2.NWKR
      RWKR: plant/W2.RWKR

  W3:
    type: high-speed-5
    link: ixl
    normal_is: left
    move_timeout: 5s
    outputs:
      WR_N: plant/W3.WR_N
      WR_R: plant/W3.WR_R
      WLR: plant/W3.WLR
      p1MCR: plant/W3.p1MCR
      p2MCR: plant/W3.p2MCR
      p3MCR: plant/W3.p3MCR
      f1MCR: plant/W3.f1MCR
      f2MCR: plant/W3.f2MCR
    inputs:
      WR_N: plant/W3.WR_N
      WR_R: plant/W3.WR_R
      WLR: plant/W3.WLR
      p1MCR: plant/W3.p1MCR
      p1NKR: plant/W3.p1NKR
      p1RKR: plant/W3.p1RKR
      p2MCR: plant/W3.p2MCR
      p2NKR: plant/W3.p2NKR
      p2RKR: plant/W3.p2RKR
      p3MCR: plant/W3.p3MCR
      p3NKR: plant/W3.p3NKR
      p3RKR: plant/W3.p3RKR
      f1MCR: plant/W3.f1MCR
      f1NKR: plant/W3.f1NKR
      f1RKR: plant/W3.f1RKR
      f2MCR: plant/W3.f2MCR
      f2NKR: plant/W3.f2NKR
      f2RKR: plant/W3.f2RKR

  W4:
    type: hand-point
    link: ixl
    normal_is: left
    move_timeout: 3s
    inputs: {NKR: plant/W4.NKR, RKR: plant/W4.RKR}

  W5:
    type: hand-point
    link: ixl
    normal_is: right
    move_timeout: 3s
    report_ability: false
    inputs: {NKR: plant/W5.NKR, RKR: plant/W5.RKR}
