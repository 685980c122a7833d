# A driver's display on the cab bus, with one button.
version: 1
cabinet: mmi

io:
  plant: {driver: wire, socket: plant.sock}

cab_bus:
  port: cab.tty
  role: mmi1
  buttons: {ack: plant/ack}
