# SCI telegrams in plain frames over TCP. For a closed network only: see docs/links.md.
version: 1
cabinet: framed-example

io:
  plant: {driver: wire, socket: plant.sock}

links:
  ixl:
    type: framed
    interlocking: IXL_NORTH
    listen: "127.0.0.1:5000"
    allow: [127.0.0.1]        # the hosts that may connect
    heartbeat: 500ms          # at both ends or at neither; without it a hung peer goes unnoticed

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
