# de-ks cut down to its green, for faults that lie deep in the whole.
version: 1
lamps:
  red: {proof: red}
  green: {coil: green, proof: green}
aspects:
  stop: {code: 0x01, lamps: [red]}
  flashing-green: {code: 0x05, lamps: [flashing green], fallback: stop}
  proceed: {code: 0x04, lamps: [green], fallback: stop}
