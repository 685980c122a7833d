# An example cabinet: axle counters with a relay interface, wired to a simulated plant.
# `fieldgate check axle-counters.yaml` prints its wiring table.
version: 1
cabinet: north-tunnel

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
  TDS_2:
    link: ixl
    sections:
      A201:
        relay: plant/A201.clear         # a front contact of the evaluator's relay: made means vacant
        back: plant/A201.occupied
        reset: plant/A201.RR            # the reset relay, which Force Clear pulses
        reset_pulse: 1s                 # as the evaluator's manual asks; 500ms if left out
        reset_back: plant/A201.RR.down  # its back contact, which shows up a weld or a false feed
        resettable: plant/A201.last_out # made while the evaluator allows a conditional reset (FC-C)
      # The least that can be reset: FC-U only, and nothing watches the reset relay.
      A202: {relay: plant/A202.clear, reset: plant/A202.RR}
