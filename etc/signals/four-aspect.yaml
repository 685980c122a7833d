# Four-aspect signal: stop (R), caution (Y), reduce (YG), proceed (G).
# The code of reduce is our choice: set it to the one that the interlocking sends.
version: 1

lamps:                      # coil: the lamp's control relay. proof: its lamp-proving relay
  red: {proof: red}         # no coil: fed over back contacts, so all outputs off shows stop
  yellow: {coil: yellow, proof: yellow}
  green: {coil: green, proof: green}

aspects:                    # most restrictive first; fallback is shown when a lamp fails
  stop: {code: 0x01, lamps: [red]}
  caution: {code: 0x07, lamps: [yellow], fallback: stop}
  # Yellow is lit and proven first, because green alone would read as proceed.
  reduce: {code: 0x0B, lamps: [yellow, green], fallback: caution}
  proceed: {code: 0x04, lamps: [green], fallback: caution}

# How a driver reads each picture, most restrictive first. Any other is taken for stop.
readings:
  stop: {code: 0x01, pictures: [[red]]}
  caution: {code: 0x07, pictures: [[yellow]]}
  reduce: {pictures: [[yellow, green]]}
  proceed: {code: 0x04, pictures: [[green]]}

prove_time: 500ms           # for a lamp to prove lit or dark
debounce: 20ms              # for a contact to count as made
