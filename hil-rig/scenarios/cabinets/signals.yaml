# Signals of three, four and five aspects.
version: 1
cabinet: signals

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
  S3:
    type: three-aspect
    link: ixl
    outputs:
      yellow: plant/S3.yellow
      green: plant/S3.green
      dark: plant/S3.dark
      night: plant/S3.night
    inputs:
      red: plant/S3.red
      yellow: plant/S3.yellow
      green: plant/S3.green
      night: plant/S3.night

  S4:
    type: four-aspect
    link: ixl
    outputs: {yellow: plant/S4.yellow, green: plant/S4.green}
    inputs: {red: plant/S4.red, yellow: plant/S4.yellow, green: plant/S4.green}

  S5:
    type: five-aspect
    link: ixl
    outputs: {yellow: plant/S5.yellow, yellow2: plant/S5.yellow2, green: plant/S5.green}
    inputs:
      red: plant/S5.red
      yellow: plant/S5.yellow
      yellow2: plant/S5.yellow2
      green: plant/S5.green
