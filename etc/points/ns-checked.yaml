# NS point machine, wired so that no single fault has a lasting wrong-side outcome.
# The circuit is our own example. `hil-rig faults` tries it on a model; no hardware has.
#
#   -| |- front contact, made while its relay is up      -|/|- back contact      ( ) coil
#
#   Each relay has an output of its own, and a front contact that reads it back:
#
#     output ISR ---(ISR)        + ---| |--- input ISR
#                                     ISR
#     output WLR ---(WLR)        + ---| |--- input WLR
#                                     WLR
#
#   WR's coils and the motor are cut twice. One welded or falsely fed relay moves nothing:
#
#     output WR_N ---| |---| |---(WR normal)          + ---o WR o--- input WR_N
#                    ISR   WLR                                \
#     output WR_R ---| |---| |---(WR reverse)                  o---- input WR_R
#                    ISR   WLR
#
#     motor supply --| |---| |---o WR o--- motor, to normal
#                    ISR   WLR      \
#                                    o---- motor, to reverse
#
#   Choose WLR and ISR to drop before WR can go over and the machine can withdraw its lock.
#   Otherwise a false feed to WR's other coil unlocks the point as a throw ends.
#
#   Each end is proven by a front and a back contact. Take the pair from the machine's circuit
#   controller, or from a repeating relay that cannot itself stick or be falsely fed:
#
#     + ---| |--- input NKR           + ---| |--- input RKR
#          NKR                             RKR
#     + ---|/|--- input NKR_back      + ---|/|--- input RKR_back
#          NKR                             RKR
version: 1

control:                    # WR: polarised, and it stays where it was put
  coils: {normal: WR_N, reverse: WR_R}   # no polarity output: off must not mean a direction
  normal: WR_N
  reverse: WR_R

lock: {coil: WLR, up: WLR}       # up: the point may move
isolator: {coil: ISR, up: ISR}   # the second cut. Like WLR, it must prove down after every throw

machines:
  machine:                  # the two contacts of each end are compared while the point is at rest
    normal: {all: [NKR, {not: NKR_back}]}
    reverse: {all: [RKR, {not: RKR_back}]}

report_ability: true

serves:                     # the end that each wire serves. A circuit that says otherwise is refused
  normal: [WR_N, NKR]
  reverse: [WR_R, RKR]

# Example times: take the real ones from the machine's and the relays' data sheets.
prove_time: 500ms           # for a relay to pick or drop
move_timeout: 12s           # for the machine to reach the other end
min_travel: 1s              # no machine gets there sooner
debounce: 20ms              # for a contact to count as made
