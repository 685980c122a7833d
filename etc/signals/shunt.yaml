# A position-light shunt signal. The pivot lamp burns in both aspects: level with red at stop, and
# at 45 degrees with white at proceed.
# An example from public descriptions, and no railway's approved circuit.
#
#   -| |- front contact, made while its relay is up   -|/|- back contact   [ ] lamp
#
#     lamp supply --+------------[pivot]
#                   +---|/|------[red]
#                   |  white
#                   +---| |------[white]
#                      white
version: 1

lamps:
  white: {coil: white, proof: white, place: [1, 1]}
  red: {proof: red, place: [1, 2]}
  pivot: {proof: pivot, cut_by: [], colour: white, place: [2, 2]}   # no relay puts it out

aspects:
  stop: {code: 0x01, lamps: [pivot, red]}
  proceed: {code: 0x09, lamps: [pivot, white], fallback: stop}

# How a driver reads each picture, most restrictive first. Any other is taken for stop.
readings:
  stop: {code: 0x01, pictures: [[pivot, red], [red], [pivot]]}
  proceed: {code: 0x09, pictures: [[pivot, white], [white]]}   # a lone white may mislead

prove_time: 500ms           # for a lamp to prove lit or dark
debounce: 20ms              # for a contact to count as made
