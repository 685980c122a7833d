# A British machine: the contactors NWR and RWR call it, and NWKR and RWKR detect it.
# An example from public descriptions, and no railway's approved circuit.
#
#   -| |- front contact, made while its relay is up      -|/|- back contact
#
#     motor supply --| |--+--| |---|/|--- motor, to normal
#                    WIR  |  NWR   RWR
#                         +--| |---|/|--- motor, to reverse
#                            RWR   NWR
version: 1

direction:                  # each is up only during a throw, and must prove down after it
  normal: {coil: NWR, up: NWR}
  reverse: {coil: RWR, up: RWR}

isolator: {coil: WIR, up: WIR}   # the isolating relay: one welded contactor moves nothing

machines:
  machine:
    normal: NWKR            # closed, locked and detected in normal
    reverse: RWKR

report_ability: true

serves:                     # the end that each wire serves. A circuit that says otherwise is refused
  normal: [NWR, NWKR]
  reverse: [RWR, RWKR]

# Example times: take the real ones from the machine's and the relays' data sheets.
prove_time: 500ms           # for a contactor to pick or drop
move_timeout: 9s            # for the machine to reach the other end
min_travel: 1s              # no machine gets there sooner: an earlier arrival is a shorted contact
debounce: 20ms              # for a contact to count as made
