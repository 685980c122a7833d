# A long high-speed point: three machines along the tongue (p), and two at the movable frog (f).
# They start one after another, so that the supply never carries two starting currents at once.
# An example from public descriptions, and no railway's approved circuit.
version: 1

control:                    # WR: polarised, and it stays where it was put
  coils: {normal: WR_N, reverse: WR_R}
  normal: WR_N
  reverse: WR_R

lock: {coil: WLR, up: WLR}  # up: WR may move

machines:                   # started in this order, once WR has proven
  tongue1:
    contactor: {coil: p1MCR, up: p1MCR}
    normal: p1NKR
    reverse: p1RKR
  tongue2:
    contactor: {coil: p2MCR, up: p2MCR}
    normal: p2NKR
    reverse: p2RKR
  tongue3:
    contactor: {coil: p3MCR, up: p3MCR}
    normal: p3NKR
    reverse: p3RKR
  frog1:
    contactor: {coil: f1MCR, up: f1MCR}
    normal: f1NKR
    reverse: f1RKR
    part: frog
  frog2:
    contactor: {coil: f2MCR, up: f2MCR}
    normal: f2NKR
    reverse: f2RKR
    part: frog

stagger: 200ms              # from the proof of one contactor until the next is picked
cut_off: common             # every motor stays fed until all have arrived
report_ability: true

serves:                     # the end that each wire serves. A circuit that says otherwise is refused
  normal: [WR_N, p1NKR, p2NKR, p3NKR, f1NKR, f2NKR]
  reverse: [WR_R, p1RKR, p2RKR, p3RKR, f1RKR, f2RKR]

# Example times: take the real ones from the machine's and the relays' data sheets.
prove_time: 500ms
move_timeout: 15s           # from the command until the last machine has arrived
min_travel: 1s              # for each machine, from its own start
debounce: 20ms
