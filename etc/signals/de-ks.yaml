# A German Ks signal: Hp 0, Ks 2, flashing Ks 1 and Ks 1, with the speed indicators Zs 3 and Zs 3v.
# An example from public descriptions, and no railway's approved circuit.
#
# The head needs only the channels of three-aspect: green flashes by its own relay. Take red's
# feed over a slow-to-release repeater of that relay, or red lights between the flashes.
version: 1

lamps:
  red: {proof: red, place: [2, 1]}   # no coil: fed over back contacts, so all outputs off shows stop
  yellow: {coil: yellow, proof: yellow, place: [3, 2]}
  green: {coil: green, proof: green, place: [1, 2]}

aspects:                    # most restrictive first; fallback is shown when a lamp fails
  stop: {code: 0x01, lamps: [red]}
  caution: {code: 0x07, lamps: [yellow], fallback: stop}
  flashing-green: {code: 0x05, lamps: [flashing green], fallback: caution}
  proceed: {code: 0x04, lamps: [green], fallback: caution}

indicators:                 # optional: a signal has just the speeds that it wires
  speed:                    # Zs 3, the speed from this signal on, in km/h
    byte: 45
    optional: true
    prove_first: true       # without its figure, the aspect would allow the line speed
    fallback: stop          # if no lower figure can be shown either
    shows:
      40: {code: 0x04, coil: speed_40, proof: speed_40}
      60: {code: 0x06, coil: speed_60, proof: speed_60, fallback: 40}
      80: {code: 0x08, coil: speed_80, proof: speed_80, fallback: 60}
      100: {code: 0x0A, coil: speed_100, proof: speed_100, fallback: 80}
  speed-ahead:              # Zs 3v, the speed at the next signal
    byte: 46
    optional: true
    with: [caution, flashing-green]
    prove_first: true
    fallback: caution       # a driver who expects stop can keep any speed
    shows:
      40: {code: 0x04, coil: ahead_40, proof: ahead_40, colour: yellow}
      60: {code: 0x06, coil: ahead_60, proof: ahead_60, colour: yellow, fallback: 40}
      80: {code: 0x08, coil: ahead_80, proof: ahead_80, colour: yellow, fallback: 60}
      100: {code: 0x0A, coil: ahead_100, proof: ahead_100, colour: yellow, fallback: 80}

# How a driver reads each picture, most restrictive first. Any other is taken for stop.
readings:
  stop: {code: 0x01, pictures: [[red]]}
  caution: {code: 0x07, pictures: [[yellow]]}
  doubtful: {pictures: [[yellow, green]]}   # only a fault shows it, and no stop is counted on
  flashing-green: {code: 0x05, pictures: [[flashing green]]}
  proceed: {code: 0x04, pictures: [[green]]}

flash_lit: 500ms            # each phase must prove before it ends
flash_dark: 500ms
prove_time: 500ms           # for a lamp to prove lit or dark
debounce: 20ms              # for a contact to count as made
