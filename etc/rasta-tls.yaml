# RaSTA inside TLS 1.3. No keys are shipped: docs/links.md says how to make the three files.
version: 1
cabinet: rasta-tls-example

io:
  plant: {driver: wire, socket: plant.sock}

links:
  ixl:
    type: rasta
    interlocking: IXL_NORTH
    local_id: 0x61            # the end with the higher id listens
    remote_id: 0x60
    transport: tls
    tls:
      certificate: tls/cabinet.pem
      key: tls/cabinet.key
      ca: tls/ca.pem
      peer_name: ixl-north.example   # the name in the interlocking's certificate
    channels:                 # a listener admits the remote host from any port
      - {local: "127.0.0.1:8888", remote: "127.0.0.1:9998"}
      - {local: "127.0.0.1:8889", remote: "127.0.0.1:9999"}

points:
  W11:
    type: ns
    link: ixl
    normal_is: left
    outputs: {WR_N: plant/WR_N, WR_R: plant/WR_R, WLR: plant/WLR}
    inputs: {WR_N: plant/WR_N, WR_R: plant/WR_R, WLR: plant/WLR, NKR: plant/NKR, RKR: plant/RKR}

signals:
  S1:
    type: three-aspect
    link: ixl
    outputs: {yellow: plant/yellow, green: plant/green}
    inputs: {red: plant/red, yellow: plant/yellow, green: plant/green}
