# One MJ81 machine as an element of its own. A high-speed point is then two elements, one for the
# tongue and one for the movable frog, and it is the interlocking that keeps them together.
version: 1

control:                    # WR: polarised, and it stays where it was put
  coils: {normal: WR_N, reverse: WR_R, polarity: WR}   # a point wires the first two, or the third
  normal: WR_N              # the inputs that prove each position of WR
  reverse: WR_R

lock: {coil: WLR, up: WLR}  # up: the point may move. Down: WR is cut off

machines:
  machine:
    contactor: {coil: MCR, up: MCR}   # feeds the motor; picked and dropped with WLR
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
