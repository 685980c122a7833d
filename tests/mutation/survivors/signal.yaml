gateway/elements/signal/head/containment.py:
  - equivalent: >-
      At the first reading every lamp is given its time, so none is stray and it is set anew.
    mutants: |
      Containment.__init__: self.burning = <<False => True>>
  - gap: >-
      After blindness, a lamp that was known to be stray is taken to burn before that is borne out.
    mutants: |
      Containment.blind: self.burning, self._cut_ends = <<False => True>>, None
  - equivalent: The first reading finds new stray lamps or none, and either sets it anew.
    mutants: |
      Containment.__init__: self.cut = <<Cut.UNTRIED => None>>
  - equivalent: None is taken for false.
    mutants: |
      Containment...: self.burning = <<False => None>>

gateway/elements/signal/head/dimming.py:
  - equivalent: The first tick sets it anew before it counts.
    mutants: |
      Dimming.__init__: self.wake: int | None = <<None => "">>
  - words: The alarm of the luminosity relay.
    mutants: |
      Dimming.__init__: self.fault: ...
      Dimming.supervise: self.fault = ...
      Dimming.supervise: if <<self.wake is not None => False>>:

gateway/elements/signal/head/isolator.py:
  - gap: >-
      An isolator that was never switched counts as just dropped at the first reading.
    mutants: |
      Isolator.__init__: self.on = <<False => None>>
  - equivalent: It is read only while the isolator is dropping, and `switch` then has set it.
    mutants: |
      Isolator.__init__: self._in_flight = ...
      Isolator.obeys: self.wake, self._in_flight = None, <<False => True>>
  - words: The alarm of the isolator.
    mutants: |
      Isolator.__init__: self._no_pick: ...
      Isolator.obeys: kind = ...

gateway/elements/signal/head/lamp_trust.py:
  - gap: >-
      The stop lamp is weighed again although it has been judged, or while a coil is on.
    mutants: |
      LampTrust.weigh: idle = idle <<and => or>> any(map(self.trusts, proving))
      LampTrust.weigh: known = ...<<...
      LampTrust.weigh: if not (idle and witnesses) or known <<or => and>> stop_lit is not bool(strays):
  - equivalent: None is taken for false, and the first tick sets `wake` anew.
    mutants: |
      LampTrust...: self.stop_dead = <<False => None>>
      LampTrust.__init__: self.wake: int | None = <<None => "">>

gateway/elements/signal/head/behaviour.py:
  - gap: >-
      What else is due when the isolator is switched is done before the lamps are judged again.
    mutants: |
      Head._work_isolator: return <<True => False>>
  - gap: >-
      What else is due when the isolator is switched waits for the next tick.
    mutants: |
      Head._advance: <<continue => break>>
  - gap: >-
      A lamp is fed beside a stray one although the isolator has cut both.
    mutants: |
      Head._contain: if <<containment.strays and not self._isolated() => True>>:
      Head._contain: if containment.strays <<and => or>> not self._isolated():
  - gap: >-
      A command that a stray lamp overruled still allows its lamp to be kept later.
    mutants: |
      Head._contain: if <<not feed.picked => False>>:
  - equivalent: The first reading sets it anew before it counts.
    mutants: |
      Head.__init__: self._asked = <<design.stop => None>>
      Head.__init__: self.dark = <<False => None>>
      Head.__init__: self._beside: tuple[Lamp, ...] = <<() => None>>

gateway/elements/signal/step.py:
  - gap: >-
      A step ends one nanosecond later.
    mutants: |
      Step.begin: settle: int = <<0 => 1>>

gateway/elements/signal/design.py:
  - words: >-
      The status view, and which names a file is warned against. It is read by the names of the members.
    mutants: |
      Luminosity...: ...
