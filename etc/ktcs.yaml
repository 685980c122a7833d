# The acknowledged link on two LANs. For a closed network only: see docs/links.md.
version: 1
cabinet: ktcs-example

io:
  plant: {driver: wire, socket: plant.sock}

links:
  ixl:
    type: ktcs
    interlocking: IXL_NORTH
    listen: ["127.0.0.1:5000", "127.0.0.1:5001"]   # an address for each LAN
    allow: [127.0.0.1]                             # the interlocking's host on each LAN
    ack_timeout: 200ms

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
