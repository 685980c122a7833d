# A British four-aspect signal with flashing yellows, one proving relay and a junction indicator.
# An example from public descriptions, and no railway's approved circuit.
#
#   -| |- front contact, made while its relay is up   -|/|- back contact   ( ) coil   [ ] lamp
#
#     lamp supply --(ECR)--+---|/|-------|/|-------|/|----[red]
#                          |  yellow   yellow2    green
#                          +---| |-----------------------[green]
#                          |  green
#                          +---|/|---+---| |-------------[yellow]
#                            flasher |  yellow
#                                    +---| |-------------[yellow2]
#                                       yellow2
#
# ECR shows that the fed lamps burn, and the relays' own contacts show which they are. It must
# drop if either lamp of double yellow fails: a plain relay in the common feed stays up on one.
version: 1

proof: ECR                  # one proving relay for the whole head
flasher: {coil: flasher}    # up, it puts both yellows out

lamps:
  yellow2: {coil: yellow2, up: yellow2_relay}
  green: {coil: green, up: green_relay}
  yellow: {coil: yellow, up: yellow_relay}
  red: {}                   # no coil: fed over back contacts, so all outputs off shows stop

aspects:                    # most restrictive first; lamps are lit and proven from left to right
  R: {code: 0x01, lamps: [red]}
  Y: {code: 0x07, lamps: [yellow], fallback: R}
  flashing-Y: {code: 0x18, lamps: [flashing yellow], fallback: Y}
  YY: {code: 0x28, lamps: [yellow, yellow2], fallback: Y}
  flashing-YY: {code: 0x47, lamps: [flashing yellow, flashing yellow2], fallback: YY}
  G: {code: 0x04, lamps: [green], fallback: YY}

indicators:
  junction:                 # positions 1 to 3 point left and 4 to 6 right. The codes are our choice
    byte: 47
    optional: true          # a signal has just the positions that it wires
    prove_first: true       # without it, a driver would take the route for the straight one
    fallback: R
    shows:
      1: {code: 0x01, coil: junction_1, proof: junction_1}
      2: {code: 0x02, coil: junction_2, proof: junction_2}
      3: {code: 0x03, coil: junction_3, proof: junction_3}
      4: {code: 0x04, coil: junction_4, proof: junction_4}
      5: {code: 0x05, coil: junction_5, proof: junction_5}
      6: {code: 0x06, coil: junction_6, proof: junction_6}

# How a driver reads each picture, most restrictive first. Any other is taken for stop.
readings:
  R: {code: 0x01, pictures: [[red]]}
  Y: {code: 0x07, pictures: [[yellow], [yellow2]]}
  flashing-Y: {code: 0x18, pictures: [[flashing yellow], [flashing yellow2]]}
  YY: {code: 0x28, pictures: [[yellow, yellow2]]}
  flashing-YY: {code: 0x47, pictures: [[flashing yellow, flashing yellow2]]}
  G: {code: 0x04, pictures: [[green]]}

proof_release: 150ms        # the longest that ECR stays up without its lamp
flash_lit: 500ms            # each phase must prove before it ends
flash_dark: 500ms
prove_time: 500ms
debounce: 20ms
