# Five-aspect signal: stop (R), alert (YY), caution (Y), reduce (YG), proceed (G).
# The codes of alert and reduce are our choice: set them to those that the interlocking sends.
version: 1

lamps:
  red: {proof: red}         # no coil: fed over back contacts, so all outputs off shows stop
  yellow: {coil: yellow, proof: yellow}
  # Alone, this lamp reads as caution, and no order of lighting can prevent that. So keep red lit
  # beside it: leave this relay's back contact out of red's feed, and feed red also over its front
  # contact, in series with a back contact of yellow's proving relay.
  yellow2: {coil: yellow2, proof: yellow2}
  green: {coil: green, proof: green}

aspects:                    # most restrictive first; lamps are lit and proven from left to right
  stop: {code: 0x01, lamps: [red]}
  alert: {code: 0x08, lamps: [yellow2, yellow], fallback: stop}
  caution: {code: 0x07, lamps: [yellow], fallback: stop}
  reduce: {code: 0x0B, lamps: [yellow, green], fallback: caution}
  proceed: {code: 0x04, lamps: [green], fallback: caution}

# How a driver reads each picture, most restrictive first. Any other is taken for stop.
readings:
  stop: {code: 0x01, pictures: [[red]]}
  alert: {pictures: [[yellow, yellow2]]}
  caution: {code: 0x07, pictures: [[yellow], [yellow2]]}
  reduce: {pictures: [[yellow, green], [yellow2, green], [yellow, yellow2, green]]}
  proceed: {code: 0x04, pictures: [[green]]}

prove_time: 500ms
debounce: 20ms
