# uk-four-aspect cut down to its lower yellow, for faults that lie deep in the whole.
version: 1
proof: ECR
flasher: {coil: flasher}
lamps:
  yellow: {coil: yellow, up: yellow_relay}
  red: {}
aspects:
  R: {code: 0x01, lamps: [red]}
  Y: {code: 0x07, lamps: [yellow], fallback: R}
  flashing-Y: {code: 0x18, lamps: [flashing yellow], fallback: Y}
