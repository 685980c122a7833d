# RaSTA over TCP.
version: 1
cabinet: rasta-tcp

io:
  plant: {driver: wire, socket: plant.sock}

links:
  ixl:
    type: rasta
    interlocking: IXL
    local_id: 0x61
    remote_id: 0x60
    transport: tcp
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

signals:
  S1:
    type: three-aspect
    link: ixl
    outputs: {yellow: plant/S1.yellow, green: plant/S1.green}
    inputs: {red: plant/S1.red, yellow: plant/S1.yellow, green: plant/S1.green}
