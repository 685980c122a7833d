# An example cabinet: two points, a signal and the cab bus, wired to a simulated plant.
# `fieldgate check north-throat.yaml` prints its wiring table.
version: 1
cabinet: north-throat

io:
  plant: {driver: wire, socket: plant.sock}   # a relative path starts at this file

links:
  ixl:
    type: rasta
    interlocking: IXL_NORTH   # the interlocking's SCI identifier
    local_id: 0x61            # the end with the higher id waits for the other to connect
    remote_id: 0x60
    channels:
      - {local: "127.0.0.1:8888", remote: "127.0.0.1:9998"}
      - {local: "127.0.0.1:8889", remote: "127.0.0.1:9999"}

points:
  W11:                        # the key is the element's SCI identifier
    type: ns
    link: ixl
    normal_is: left           # SCI speaks of left and right, the relays of normal and reverse
    outputs:                  # the type's name for a channel, then device/line
      WR_N: plant/W11.WR_N
      WR_R: plant/W11.WR_R
      WLR: plant/W11.WLR
    inputs:
      WR_N: plant/W11.WR_N
      WR_R: plant/W11.WR_R
      WLR: plant/W11.WLR
      NKR: plant/W11.NKR
      RKR: plant/W11.RKR

  W21:
    type: mj81-parallel
    link: ixl
    normal_is: right
    move_timeout: 8s          # any time of the type may be overridden
    outputs:
      WR_N: plant/W21.WR_N
      WR_R: plant/W21.WR_R
      WLR: plant/W21.WLR
      pMCR: plant/W21.pMCR
      fMCR: plant/W21.fMCR
    inputs:
      WR_N: plant/W21.WR_N
      WR_R: plant/W21.WR_R
      WLR: plant/W21.WLR
      pMCR: plant/W21.pMCR
      fMCR: plant/W21.fMCR
      pNKR: plant/W21.pNKR
      pRKR: plant/W21.pRKR
      fNKR: plant/W21.fNKR
      fRKR: plant/W21.fRKR

signals:
  S1:
    type: three-aspect
    link: ixl
    outputs: {yellow: plant/S1.yellow, green: plant/S1.green}
    inputs: {red: plant/S1.red, yellow: plant/S1.yellow, green: plant/S1.green}

cab_bus:
  port: cab.tty               # the bench's pty; a real adapter is /dev/serial/by-id/...
  role: atp1
  signals:
    S1: {stop: 0, caution: 45, proceed: 150}   # the speed limit of each aspect, in km/h
  points: [W21]
