# Three-aspect signal: stop (R), caution (Y), proceed (G).
version: 1

lamps:                      # coil: the lamp's control relay. proof: its lamp-proving relay
  red: {proof: red}         # no coil: fed over back contacts, so all outputs off shows stop
  yellow: {coil: yellow, proof: yellow}
  green: {coil: green, proof: green}

aspects:                    # most restrictive first; fallback is shown when a lamp fails
  stop: {code: 0x01, lamps: [red]}
  caution: {code: 0x07, lamps: [yellow], fallback: stop}
  proceed: {code: 0x04, lamps: [green], fallback: caution}

# How a driver reads each picture, most restrictive first. Any other is taken for stop.
readings:
  stop: {code: 0x01, pictures: [[red]]}
  caution: {code: 0x07, pictures: [[yellow]]}
  reduce: {pictures: [[yellow, green]]}   # only a fault shows it
  proceed: {code: 0x04, pictures: [[green]]}

prove_time: 500ms           # for a lamp to prove lit or dark
debounce: 20ms              # for a contact to count as made
