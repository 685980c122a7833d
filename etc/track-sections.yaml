# An example cabinet: track sections, wired to a simulated plant.
# `fieldgate check track-sections.yaml` prints its wiring table.
version: 1
cabinet: north-approach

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

train_detection:
  TDS_1:                      # the SCI identifier of the connection
    link: ixl
    sections:                 # each reports under its own SCI identifier
      T101:
        relay: plant/T101.front   # a front contact of the track relay: made means vacant
        back: plant/T101.back     # a back contact, which shows up a shorted front one
        power: plant/T101.supply  # made while the track circuit is fed
      T102: {relay: plant/T102.front}
      V103: {relay: none}     # a virtual block: nothing proves it, so it is never vacant
