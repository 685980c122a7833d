# A trailable machine worked by two direction contactors, as in the German four-wire circuit.
# There is no lock relay and no WR.
# An example from public descriptions, and no railway's approved circuit.
#
#   -| |- front contact, made while its relay is up      -|/|- back contact
#
#     motor supply --+----| |--------|/|------ motor, to normal
#                    | to_normal  to_reverse
#                    +----| |--------|/|------ motor, to reverse
#                      to_reverse to_normal
#
# One contactor is the only cut, so one that is welded or falsely fed runs the motor. To cut the
# feed twice, add an isolator as uk-nwr has.
version: 1

direction:                  # each is up only during a throw, and must prove down after it
  normal: {coil: to_normal, up: to_normal}
  reverse: {coil: to_reverse, up: to_reverse}

machines:
  machine:
    normal: NKR             # from the detection relays: locked in normal
    reverse: RKR            # locked in reverse
    trailed: {not: intact}  # opens when a vehicle forces the blades, and so does a cut cable

report_ability: true        # tell the interlocking when a stuck contactor stops the point from moving

serves:                     # the end that each wire serves. A circuit that says otherwise is refused
  normal: [to_normal, NKR]
  reverse: [to_reverse, RKR]

# Example times: take the real ones from the machine's and the relays' data sheets.
prove_time: 500ms           # for a contactor to pick or drop
move_timeout: 12s           # for the machine to reach the other end
min_travel: 1s              # no machine gets there sooner: an earlier arrival is a shorted contact
debounce: 20ms              # for a contact to count as made
