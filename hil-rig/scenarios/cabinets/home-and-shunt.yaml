# A Korean home signal, and a shunt signal.
version: 1
cabinet: home-and-shunt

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

signals:
  H1:
    type: kr-home
    link: ixl
    outputs:
      yellow: plant/H1.yellow
      yellow2: plant/H1.yellow2
      green: plant/H1.green
      call_on: plant/H1.call_on
      route_left: plant/H1.route_left
      route_centre: plant/H1.route_centre
      route_right: plant/H1.route_right
    inputs:
      red: plant/H1.red
      yellow: plant/H1.yellow
      yellow2: plant/H1.yellow2
      green: plant/H1.green
      red_main: plant/H1.red_main
      yellow_main: plant/H1.yellow_main
      yellow2_main: plant/H1.yellow2_main
      green_main: plant/H1.green_main
      call_on: plant/H1.call_on
      route_left: plant/H1.route_left
      route_centre: plant/H1.route_centre
      route_right: plant/H1.route_right

  R1:
    type: shunt
    link: ixl
    outputs:
      white: plant/R1.white
    inputs:
      white: plant/R1.white
      red: plant/R1.red
      pivot: plant/R1.pivot
