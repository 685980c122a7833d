gateway/elements/point/behaviour.py:
  - equivalent: The new value is as false as the old, and is tested for nothing else.
    mutants: |
      Point.halt: self._throw.owes_failure = <<False => None>>
      Point.sense: self._throw.polarity_on = <<False => None>>
      Point.tick: before = <<None => "">>
      Point.__init__: self._left_open = <<False => None>>
  - speed: A short cut. WLR cannot have answered, so the steps after it would do nothing.
    mutants: |
      Point.tick: if <<throw.phase in THROWING and self.design.lock => False>>:
  - equivalent: Whatever is due has a tick of its own, and forgetting a command sets nothing off.
    mutants: |
      Point.link_lost: <<self.tick(now) => pass>>

gateway/elements/point/diagnosis.py:
  - words: The machines and contacts that an alarm names.
    mutants: |
      amiss: ...
      detection_fault: ...
      _without_wr: ...
      lateness: ...
      of_...: ...
      _of_...: ...
      _naming: ...

gateway/elements/point/design.py:
  - words: >-
      How the status view names it. A file is read by the names of the members.
    mutants: |
      Side...: ...
      CutOff...: ...
      Part...: ...
      Machine.part: ...
  - equivalent: >-
      None is taken for false.
    mutants: |
      PointDesign.report_ability: report_ability: bool = <<False => None>>
      PointDesign.stagger: stagger: int = <<0 => None>>
      Machine.trailed: trailed: Circuit | None = <<None => "">>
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

gateway/elements/point/evidence.py:
  - equivalent: "`at_rest` bears only on `unintended`."
    mutants: |
      Evidence.lies_at: ...at_rest=<<False => ...

gateway/elements/point/stroke.py:
  - gap: >-
      A change of mind before the motors run counts as a further run out.
    mutants: |
      Stroke.turn: elif <<running => True>>:
  - equivalent: The new value is as false as the old, or a throw sets it anew before it is read.
    mutants: |
      Stroke.__init__: self._spells = <<0 => None>>
      Stroke.__init__: self._returning: End | None = <<None => "">>
      Stroke...: self._unstarted = <<False => None>>
  - equivalent: The end of the least time matters only to a reading, and `sense` ticks first.
    mutants: |
      Stroke.wake: return earliest(<<self._early_ends => None>>, self._spell_ends)
      Stroke.wake: return earliest(self.<<_early_ends, self. => >>_spell_ends)

gateway/elements/point/throw.py:
  - gap: >-
      A throw that is in position when its time runs out goes through its remaining steps.
    mutants: |
      Throw.supervise: elif <<due(self._throw_ends, now) => False>>:
      Throw.supervise: elif due(<<self._throw_ends => None>>, now):
      Throw.supervise: <<self.release(seen, now) => pass>>
  - equivalent: A throw sets it anew before it is read.
    mutants: |
      Throw.__init__: self.target = ...
      Throw.__init__: self._cut_off: frozenset[str] = <<frozenset() => None>>
      Throw.__init__: self.owes_failure = ...
      Throw._prove_released: self.owes_failure = ...
  - equivalent: The new value is as false as the old, and is tested for nothing else.
    mutants: |
      Throw...: self.polarity_on = <<False => None>>
      Throw...: self.owes_failure = <<False => None>>
      Throw...: self.failed...= <<None => "">>
      Throw.step: seen.trust.compare(seen.contacts, now, at_rest=<<False => None>>)
  - equivalent: The cases before it take every phase.
    mutants: |
      Throw.step: <<case _: ... => >>
      Throw.step: ...assert_never(...
  - equivalent: The time is used only for a step that has none.
    mutants: |
      Throw.step: self._prove_released(seen, <<now => None>>, overdue)
  - words: The cause of a failed throw.
    mutants: |
      Throw._of: ...
      Throw...: ...self._of(...up=<<...

gateway/elements/point/trust.py:
  - equivalent: The new value is as false as the old.
    mutants: |
      Trust.__init__: self.hasty: Fault | None = <<None => "">>
  - speed: A short cut for a point that has no suspect.
    mutants: |
      Trust.faulty: if <<not self.suspects => False>>:
  - equivalent: Contacts that differ still differ when each is turned round.
    mutants: |
      Trust.compare: if len({contacts[name] is<< => not>> closes for name, closes in group}) > 1
