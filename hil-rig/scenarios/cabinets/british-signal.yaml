# A four-aspect signal with a junction indicator to each side.
version: 1
cabinet: british-signal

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
  E1:
    type: uk-four-aspect
    link: ixl
    outputs:
      yellow: plant/E1.yellow
      yellow2: plant/E1.yellow2
      green: plant/E1.green
      flasher: plant/E1.flasher
      junction_1: plant/E1.junction_1
      junction_4: plant/E1.junction_4
    inputs:
      ECR: plant/E1.ECR
      yellow_relay: plant/E1.yellow_relay
      yellow2_relay: plant/E1.yellow2_relay
      green_relay: plant/E1.green_relay
      junction_1: plant/E1.junction_1
      junction_4: plant/E1.junction_4
