# MJ81 high-speed point, with a machine at the tongue (p) and one at the movable frog (f), wired so
# that no single fault has a lasting wrong-side outcome.
# The circuit is our own example. `hil-rig faults` tries it on a model; no hardware has.
#
#   -| |- front contact, made while its relay is up      -|/|- back contact      ( ) coil
#
#   ISR, WLR, pMCR and fMCR each have an output, and a front contact that reads the relay back:
#
#     output ISR ---(ISR)        + ---| |--- input ISR        and so for the other three
#                                     ISR
#
#   WR's coils and each motor are cut twice. One welded or falsely fed relay moves nothing:
#
#     output WR_N ---| |---| |---(WR normal)          + ---o WR o--- input WR_N
#                    ISR   WLR                                \
#     output WR_R ---| |---| |---(WR reverse)                  o---- input WR_R
#                    ISR   WLR
#
#     motor supply --| |--+--| |---o WR o--- tongue motor, to normal or to reverse
#                    ISR  |  pMCR
#                         +--| |---o WR o--- frog motor, to normal or to reverse
#                            fMCR
#
#   Choose WLR and ISR to drop before WR can go over and the machine can withdraw its lock.
#   Otherwise a false feed to WR's other coil unlocks the point as a throw ends.
#
#   Each end of each machine is proven by a front and a back contact. Take the pair from the
#   circuit controller, or from a repeating relay that cannot itself stick or be falsely fed:
#
#     + ---| |--- input pNKR          and so for pRKR, fNKR and fRKR
#          pNKR
#     + ---|/|--- input pNKR_back
#          pNKR
version: 1

control:                    # WR: polarised, and it stays where it was put
  coils: {normal: WR_N, reverse: WR_R}   # no polarity output: off must not mean a direction
  normal: WR_N
  reverse: WR_R

lock: {coil: WLR, up: WLR}       # up: WR may move
isolator: {coil: ISR, up: ISR}   # the second cut. Like the others, it must prove down after a throw

machines:                   # the two contacts of each end are compared while the point is at rest
  tongue:
    contactor: {coil: pMCR, up: pMCR}
    normal: {all: [pNKR, {not: pNKR_back}]}
    reverse: {all: [pRKR, {not: pRKR_back}]}
  frog:
    contactor: {coil: fMCR, up: fMCR}
    normal: {all: [fNKR, {not: fNKR_back}]}
    reverse: {all: [fRKR, {not: fRKR_back}]}
    part: frog

cut_off: common             # both motors stay fed until both machines have arrived
report_ability: true

serves:                     # the end that each wire serves. A circuit that says otherwise is refused
  normal: [WR_N, pNKR, fNKR]
  reverse: [WR_R, pRKR, fRKR]

# Example times: take the real ones from the machine's and the relays' data sheets.
prove_time: 500ms
move_timeout: 12s
min_travel: 1s
debounce: 20ms
