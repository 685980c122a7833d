gateway/elements/containment.py:
  - equivalent: The first reading finds new stray lamps or none, and either sets it anew.
    mutants: |
      Containment.__init__: self.cut = <<Cut.UNTRIED => None>>
  - equivalent: None is taken for false.
    mutants: |
      Containment...: self.burning = <<False => None>>
  - equivalent: >-
      The rank `alone` is that of the aspect which the stray lamps make by themselves. No further
      lamp gives it, and an unranked picture stays the last choice.
    mutants: |
      Containment._strictest: alone = len(stricter) + <<1 => 2>>
      Containment._strictest: choice = ... <<< => <=>> alone}

gateway/elements/dimming.py:
  - equivalent: The first tick sets it anew before it counts.
    mutants: |
      Dimming.__init__: self.wake: int | None = <<None => "">>
  - words: The alarm of the luminosity relay.
    mutants: |
      Dimming.__init__: self.fault: ...
      Dimming.supervise: self.fault = ...
      Dimming.supervise: if <<self.wake is not None => False>>:

gateway/elements/isolator.py:
  - equivalent: It is read only while the isolator is dropping, and `switch` then has set it.
    mutants: |
      Isolator.__init__: self._in_flight = ...
      Isolator.obeys: self.wake, self._in_flight = None, <<False => True>>
  - words: The alarm of the isolator.
    mutants: |
      Isolator.__init__: self._no_pick: ...
      Isolator.obeys: fault = ...

gateway/elements/lamp_trust.py:
  - equivalent: None is taken for false, and the first tick sets `wake` anew.
    mutants: |
      LampTrust...: self.stop_dead = <<False => None>>
      LampTrust.__init__: self.wake: int | None = <<None => "">>

gateway/elements/signal.py:
  - equivalent: The first reading sets it anew before it counts.
    mutants: |
      Signal.__init__: self._asked = <<design.stop => None>>
      Signal.__init__: self._dark = <<False => None>>
      Signal.__init__: self._beside: tuple[Lamp, ...] = <<() => None>>
      Signal.__init__: self._changing: tuple[Lamp, ...] = <<() => None>>
      Signal.__init__: self._step_ends: int | None = <<None => "">>
      Signal.__init__: self._picture_ends: int | None = <<None => "">>
  - equivalent: No contact has been read, so the coils are not looked at.
    mutants: |
      Signal.__init__: self._io_fault = io_fault(self._contacts, <<() => None>>)
