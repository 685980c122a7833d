# An example cabinet: two broken-rail detectors over two blocks, wired to a simulated plant.
# `fieldgate check broken-rail.yaml` prints its wiring table.
version: 1
cabinet: km-41

io:
  plant: {driver: wire, socket: plant.sock}

links:
  ixl:
    type: rasta
    interlocking: IXL_NORTH
    local_id: 0x61
    remote_id: 0x60
    channels:
      - {local: "127.0.0.1:8888", remote: "127.0.0.1:9998"}

signals:
  S41:
    type: three-aspect
    link: ixl
    outputs: {yellow: plant/S41.yellow, green: plant/S41.green}
    inputs: {red: plant/S41.red, yellow: plant/S41.yellow, green: plant/S41.green}

train_detection:
  TDS_41:
    link: ixl
    sections:
      T411: {relay: plant/T411.front}
      V412: {relay: none}

generic_io:
  IO_41:
    link: ixl
    outputs:
      1: {name: route-41, wire: none}   # the interlocking sets it while the route is set

broken_rail:
  station: 41
  on_silence: alarm           # or close
  rbc: "127.0.0.1:7100"       # dialled; a list of two for two LANs
  detectors:
    down: {listen: ["127.0.0.1:7001", "127.0.0.1:7002"], allow: [127.0.0.1]}
    up: {listen: ["127.0.0.1:7003", "127.0.0.1:7004"], allow: [127.0.0.1]}
  blocks:                     # by the id that the detectors use, with positions in metres
    411: {from: 41000, to: 41600, section: T411, signals: [S41], route_set: IO_41/route-41}
    412: {from: 41600, to: 42400, section: V412, route_set: IO_41/route-41}
  signals: {1: S41}           # what else the detectors are told of, by id
  routes: {1: IO_41/route-41}
