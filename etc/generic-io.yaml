# An example cabinet: generic I/O for a ground frame, wired to a simulated plant.
# `fieldgate check generic-io.yaml` prints its wiring table.
version: 1
cabinet: ground-frame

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

generic_io:
  IO_07:                      # the SCI identifier
    link: ixl
    outputs:                  # by their numbers in the telegram
      1:
        name: release
        wire: plant/release
        antivalent: plant/locked        # on while the channel is commanded off
        monitor: [plant/release.up, plant/locked.up]   # a front contact of each relay
      2: {name: warning, wire: plant/warning, flash: 1s, duty: 50%}
      3: {name: route-set, wire: none}  # tells the cabinet something, and drives nothing
    inputs:
      1: {name: key-in, wire: plant/key.in, antivalent: plant/key.out}
      2: {name: gate-shut, wire: plant/gate.a, equivalent: plant/gate.b, on_delay: 500ms}
      3: {name: request, wire: plant/request}
      4: {name: ack, wire: cab_bus/ack}   # a button of the MMI

cab_bus:
  port: cab.tty               # the bench's pty; a real adapter is /dev/serial/by-id/...
  role: atp1
