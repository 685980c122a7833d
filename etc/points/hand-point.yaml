# A point that is worked by hand, and only detected. It has no outputs.
# An example from public descriptions, and no railway's approved circuit.
version: 1

machines:                   # with neither control nor direction, nothing drives the point
  blades:
    normal: NKR             # from the detector: closed and locked in normal
    reverse: RKR

report_ability: true        # always "unable to move", so a command is dropped without an answer

serves:                     # the end that each wire serves. A circuit that says otherwise is refused
  normal: [NKR]
  reverse: [RKR]

debounce: 20ms              # for a contact to count as made
