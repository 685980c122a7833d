gateway/elements/debounce.py:
  - equivalent: A level that differs from the counted one always has an entry there.
    mutants: |
      Debouncer.sense: self._settling.pop(name<<, None => >>)

gateway/elements/distrust.py:
  - speed: An equal set is made anew.
    mutants: |
      still_suspect: return suspects - working if <<working => (working) or True>> else suspects

gateway/elements/fault.py:
  - words: What an alarm says, and which channels it blames. The fault stands all the same.
    mutants: |
      Trouble...: ...
      Fault...: ...
      astray: ...
      disobeyed: ...
      distrusted: ...

gateway/elements/logic.py:
  - gap: >-
      No test has a bracket of which nothing is left.
    mutants: |
      only: return type(circuit)(terms) if len(terms) > 1 else next(iter(terms)<<, None => >>)
  - speed: A short cut for a single contact.
    mutants: |
      released: if ...isinstance(...circuit...
  - words: How an alarm writes a circuit.
    mutants: |
      written: ...

gateway/elements/generic_io/behaviour.py:
  - gap: >-
      The time is missing when a reading switches off another output that has a monitor.
    mutants: |
      GenericIo.sense: self._spread_disturbance(<<now => None>>)
  - equivalent: A command with another number of channels has been refused before.
    mutants: |
      GenericIo.switch: for channel, demand in zip(self.output_channels.values(), demands...strict=...

gateway/elements/input_channel.py:
  - equivalent: The first reading sets it anew before it counts.
    mutants: |
      InputChannel.__init__: self._counts_at: int | None = <<None => "">>
  - equivalent: >-
      A wire is suspect only at the level that it still has, so the pair as it stands holds every
      earlier suspect.
    mutants: |
      InputChannel._doubt: self.suspects <<| => >>= pair

gateway/elements/generic_io/output_channel.py:
  - equivalent: While no command stands nothing reads `_on`, and a command sets it.
    mutants: |
      OutputChannel.__init__: self._on = ...
      OutputChannel.release: self._switch(<<False => ...>>, now)
  - equivalent: The file gives a channel as many coils as its pairing has levels.
    mutants: |
      OutputChannel.coils: ...zip(self.design.coils, levels...strict=...True => ...
  - equivalent: False is the default, and None is taken for it.
    mutants: |
      OutputChannel._contrary: pairs = zip(self.design.coils, self.design.monitors...False => ...
  - words: How long the alarm of a relay lasts. `disturbed` does not depend on it.
    mutants: |
      OutputChannel.__init__: self._finding: Fault | None = <<None => "">>
      OutputChannel._monitor: self._unproven = ...
  - gap: A channel with no monitor stays disturbed for `prove_time` after its device has returned.
    mutants: |
      OutputChannel._switch: if <<self.design.monitors => True>>:

gateway/elements/track/behaviour.py:
  - equivalent: Nothing reads the name of this channel.
    mutants: |
      TrackSection.__init__: wired = InputDesign(<<design.name => None>>, ...
  - equivalent: The relay's timers do not depend on the hold, and have ticks of their own.
    mutants: |
      TrackSection.hold: ...self.tick(...
  - words: The alarms of a section.
    mutants: |
      TrackSection.faults: ...
