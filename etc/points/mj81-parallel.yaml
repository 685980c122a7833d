# MJ81 high-speed point as one element: a machine at the tongue and one at the movable frog.
# The gateway combines their contacts and keeps each raw channel, so a fault names its machine.
version: 1

control:                    # WR: polarised, and it stays where it was put
  coils: {normal: WR_N, reverse: WR_R, polarity: WR}   # a point wires the first two, or the third
  normal: WR_N
  reverse: WR_R

lock: {coil: WLR, up: WLR}  # up: the point may move

machines:
  tongue:
    contactor: {coil: pMCR, up: pMCR}
    normal: pNKR
    reverse: pRKR
  frog:
    contactor: {coil: fMCR, up: fMCR}
    normal: fNKR
    reverse: fRKR
    part: frog

cut_off: common             # both motors stay fed until both machines have arrived
report_ability: true

serves:                     # the end that each wire serves. A circuit that says otherwise is refused
  normal: [WR_N, pNKR, fNKR]
  reverse: [WR_R, pRKR, fRKR]

# Example times: take the real ones from the machine's and the relays' data sheets.
prove_time: 500ms
move_timeout: 12s
min_travel: 1s              # no machine gets there sooner: an earlier arrival is a shorted contact
debounce: 20ms
