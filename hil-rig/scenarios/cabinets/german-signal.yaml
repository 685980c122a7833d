# A Ks signal that can show 40 and 60, and announce 60.
version: 1
cabinet: german-signal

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
  N1:
    type: de-ks
    link: ixl
    outputs:
      yellow: plant/N1.yellow
      green: plant/N1.green
      speed_40: plant/N1.speed_40
      speed_60: plant/N1.speed_60
      ahead_60: plant/N1.ahead_60
    inputs:
      red: plant/N1.red
      yellow: plant/N1.yellow
      green: plant/N1.green
      speed_40: plant/N1.speed_40
      speed_60: plant/N1.speed_60
      ahead_60: plant/N1.ahead_60
