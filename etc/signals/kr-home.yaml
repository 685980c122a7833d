# A Korean home signal: five aspects, a route indicator, a call-on light and reserve filaments.
# An example from public descriptions, and no railway's approved circuit.
# The codes of alert, reduce, the routes and the call-on are our choice: set them to suit.
#
# A relay in the head changes a lamp over to its reserve filament by itself. The lamp still proves,
# and only its contact `main` opens. Wire red and yellow2 as five-aspect says.
version: 1

lamps:
  yellow: {coil: yellow, proof: yellow, main: yellow_main}
  red: {proof: red, main: red_main}   # no coil: all outputs off shows stop
  green: {coil: green, proof: green, main: green_main}
  yellow2: {coil: yellow2, proof: yellow2, main: yellow2_main}

aspects:                    # most restrictive first; lamps are lit and proven from left to right
  stop: {code: 0x01, lamps: [red]}
  alert: {code: 0x08, lamps: [yellow2, yellow], fallback: stop}
  caution: {code: 0x07, lamps: [yellow], fallback: stop}
  reduce: {code: 0x0B, lamps: [yellow, green], fallback: caution}
  proceed: {code: 0x04, lamps: [green], fallback: caution}

indicators:
  call-on:                  # pass the signal at stop, and run on sight into an occupied track
    byte: 44
    with: [stop]
    prove_first: false      # lit only while stop proves. If it fails, plain stop is left
    shows:
      lit: {code: 0x01, coil: call_on, proof: call_on}
  route:
    byte: 47
    prove_first: true       # the head stays at stop until the route proves
    fallback: stop
    shows:
      left: {code: 0x01, coil: route_left, proof: route_left}
      centre: {code: 0x02, coil: route_centre, proof: route_centre}
      right: {code: 0x03, coil: route_right, proof: route_right}

# How a driver reads each picture, most restrictive first. Any other is taken for stop.
readings:
  stop: {code: 0x01, pictures: [[red]]}
  alert: {pictures: [[yellow, yellow2]]}
  caution: {code: 0x07, pictures: [[yellow], [yellow2]]}
  reduce: {pictures: [[yellow, green], [yellow2, green], [yellow, yellow2, green]]}
  proceed: {code: 0x04, pictures: [[green]]}

prove_time: 500ms
debounce: 20ms
