# Five-aspect signal (R, YY, Y, YG, G), wired so that no single fault has a
# lasting wrong-side outcome. The codes of alert and reduce are our choice: set them to suit.
# The circuit is our own example. `hil-rig faults` tries it on a model; no hardware has.
#
#   -| |- front contact, made while its relay is up   -|/|- back contact   ( ) coil   [ ] lamp
#
#   Each relay has an output of its own, and a front contact that reads it back:
#
#     output ISR -----(ISR)          + ---| |--- input ISR
#                                         ISR
#     output green ---(green)        + ---| |--- input green_relay     and so for each lamp
#                                         green
#
#   Every lamp but red is cut twice. ISR is up only while the signal is clear:
#
#     lamp supply --| |-+
#                   ISR |
#                       +----| |----(yellow proving)---[yellow]
#                       |    yellow
#                       +----| |----(yellow2 proving)---[yellow2]
#                       |    yellow2
#                       +----| |----(green proving)---[green]
#                            green
#
#   With ISR down red burns, whatever the lamp relays do:
#
#     lamp supply --+----|/|-------|/|----+---(red proving)---[red]
#                   |    yellow    green  |
#                   +--| |---|/|---|/|----+     red stays lit beside a lone yellow2, which would
#                   |  yellow2 *     *    |     read as caution
#                   +----|/|--------------+
#                        ISR
#                   * the proving relays of yellow and of green
#
#   Each proving relay is read by a front and a back contact, which must both follow the lamp:
#
#     + ---| |--- input red          + ---|/|--- input red_back        and so for each lamp
#          red proving                    red proving
version: 1

isolator: {coil: ISR, up: ISR}   # picked first, dropped first, and proven down at every stop

lamps:
  red: {proof: red, back: red_back}
  yellow: {coil: yellow, up: yellow_relay, proof: yellow, back: yellow_back}
  yellow2: {coil: yellow2, up: yellow2_relay, proof: yellow2, back: yellow2_back}
  green: {coil: green, up: green_relay, proof: green, back: green_back}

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
