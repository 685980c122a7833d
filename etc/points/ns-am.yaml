# NS-AM point machine. At the relays it is wired as an NS; it has a file of its own so that
# the two can be given different times.
version: 1

control:                    # WR: polarised, and it stays where it was put
  coils: {normal: WR_N, reverse: WR_R, polarity: WR}   # a point wires the first two, or the third
  normal: WR_N              # the inputs that prove each position of WR
  reverse: WR_R

lock: {coil: WLR, up: WLR}  # up: the point may move. Down: WR is cut off

machines:
  machine:                  # no contactor: the motor is fed through WLR and WR
    normal: NKR             # from the circuit controller: locked in normal
    reverse: RKR            # locked in reverse

report_ability: true        # tell the interlocking when a stuck relay stops the point from moving

serves:                     # the end that each wire serves. A circuit that says otherwise is refused
  normal: [WR_N, NKR]
  reverse: [WR_R, RKR]

# Example times: take the real ones from the machine's and the relays' data sheets.
prove_time: 500ms           # for a relay to pick or drop
move_timeout: 12s           # for the machine to reach the other end
min_travel: 1s              # no machine gets there sooner: an earlier arrival is a shorted contact
debounce: 20ms              # for a contact to count as made
