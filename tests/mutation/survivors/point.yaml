gateway/elements/point/behaviour.py:
  - gap: >-
      A throw that is in position when its time runs out goes through its remaining steps.
    mutants: |
      Point._supervise: elif <<due(self._throw_ends, now) => False>>:
      Point._supervise: elif due(<<self._throw_ends => None>>, now):
      Point._supervise: <<self._release(now) => pass>>
  - gap: >-
      A change of mind before the motors run counts as a further run out.
    mutants: |
      Point._reverse: if <<self.phase is Phase.MOVING => True>>:
  - equivalent: A throw sets it anew before it is read.
    mutants: |
      Point.__init__: self.target = ...
      Point.__init__: self._cut_off: frozenset[str] = <<frozenset() => None>>
      Point.__init__: self._owes_failure = ...
      Point._prove_released: self._owes_failure = ...
      Point._release: self._cut_off = <<frozenset() => None>>
  - equivalent: The new value is as false as the old, and is tested for nothing else.
    mutants: |
      Point...: self._polarity_on = <<False => None>>
      Point...: self._owes_failure = <<False => None>>
      Point...: self._failed...= <<None => "">>
      Point.tick: before = <<None => "">>
  - equivalent: No contact has been read, so the coils are not looked at.
    mutants: |
      Point.__init__: self._io_fault = io_fault(self._contacts, <<() => None>>)
  - equivalent: Whatever is due has a tick of its own, and forgetting a command sets nothing off.
    mutants: |
      Point.link_lost: <<self.tick(now) => pass>>
  - speed: A short cut. No relay can have answered, so the steps after it would do nothing.
    mutants: |
      Point.tick: if <<self.phase in THROWING => False>>: #2
  - equivalent: The cases before it take every phase.
    mutants: |
      Point._step: <<case _: ... => >>
      Point._step: ...assert_never(...
  - equivalent: The time is used only for a step that has none.
    mutants: |
      Point._step: self._prove_released(<<now => None>>, overdue)
  - words: The cause of a failed throw.
    mutants: |
      Point._late: ...
      Point._of_...: ...

gateway/elements/point/design.py:
  - words: >-
      How the status view names it. A file is read by the names of the members.
    mutants: |
      Side...: ...
      CutOff...: ...
  - equivalent: >-
      None is taken for false.
    mutants: |
      PointDesign.report_ability: report_ability: bool = <<False => None>>
  - equivalent: >-
      One contact neither differs from itself nor breaks a circuit in which it is stuck.
    mutants: |
      PointDesign._together: return tuple(x for x in groups if len(x) <<> => >=>> 1 ...
  - gap: >-
      A throw may not arrive in the nanosecond in which it began.
    mutants: |
      PointDesign.min_travel: min_travel: int = <<0 => 1>>

gateway/elements/point/detection.py:
  - equivalent: >-
      A single contact is then named twice as a doubt, to the same effect.
    mutants: |
      doubts: if not isinstance(<<own => None>>, str) and (whole := Suspect(own, True)) in suspects:
  - speed: A short cut for a point that has no suspect.
    mutants: |
      indicate: if <<suspects => True>>:
  - words: The machines and contacts that an alarm names.
    mutants: |
      amiss: ...
      detection_fault: ...

gateway/elements/point/trust.py:
  - equivalent: >-
      The new value is as false as the old.
    mutants: |
      Trust.stop: self.hasty = <<None => "">>
  - equivalent: >-
      While the motors run, both contacts of WR at once stop the throw before this is reached.
    mutants: |
      Trust.compare: if <<at_rest => True>>:
  - equivalent: The new value is as false as the old, or a throw sets it anew before it is read.
    mutants: |
      Trust.__init__: self.hasty: Fault | None = <<None => "">>
      Trust.__init__: self._out_of_reach: Suspects = <<frozenset() => None>>
      Trust.__init__: self._spells = <<0 => None>>
      Trust.__init__: self._returning: End | None = <<None => "">>
  - equivalent: The end of the least time matters only to a reading, and `sense` ticks first.
    mutants: |
      Trust.wake: return earliest(<<self._early_ends => None>>, self._spell_ends, self._differ_ends)
      Trust.wake: return earliest(self.<<_early_ends, self. => >>_spell_ends, self._differ_ends)
  - equivalent: A least time of nought has run out at the next tick, which comes before any reading.
    mutants: |
      Trust.begin: self._early_ends = now + design.min_travel if <<design.min_travel => (design.min_travel) or True>> else None
  - speed: A short cut for a point that has no suspect.
    mutants: |
      Trust.caught: return self.suspects - self._departure(leaving) if <<self.suspects => (self.suspects) or True>> else self.suspects
  - equivalent: Contacts that differ still differ when each is turned round.
    mutants: |
      Trust.compare: if len({contacts[name] is<< => not>> closes for name, closes in group}) > 1
  - equivalent: "`at_rest` bears only on `unintended`."
    mutants: |
      Trust._follow_position: self._standing = indicate(design, contacts, self.suspects, at_rest=<<False => ...>>).end
  - equivalent: >-
      It skips reverse only while normal is made. Both ends at once stop the throw and are
      distrusted in any case.
    mutants: |
      Trust._refute_early_arrival: <<continue => break>> #2
