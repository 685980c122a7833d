# Four-aspect signal (R, Y, YG, G), wired so that no single fault has a
# lasting wrong-side outcome. The code of reduce is our choice: set it to the interlocking's.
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
#                       +----| |----(green proving)---[green]
#                            green
#
#   With ISR down red burns, whatever the lamp relays do:
#
#     lamp supply --+----|/|-------|/|----+---(red proving)---[red]
#                   |    yellow    green  |
#                   +----|/|--------------+
#                        ISR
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
  green: {coil: green, up: green_relay, proof: green, back: green_back}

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
