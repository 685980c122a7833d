gateway/cabinet/rail/blocks.py:
  - gap: >-
      A detector falls silent at the same time as its last LAN, whose timer then serves both.
    mutants: |
      Blocks.wake: return earliest(self.ledger.wake<<, *(each.wake for each in self.detectors.values()) => >>)
  - words: >-
      The name of the maintainer in the log.
    mutants: |
      Blocks.clear: self._refuse(block, <<who => None>>, ...
  - equivalent: None is taken for false.
    mutants: |
      Blocks.__init__: self._recalled = <<False => None>>
  - words: The cause that is given for a hold, a closure or a refusal.
    mutants: |
      Blocks.unknown: return dict.fromkeys(self._settings.blocks, "<<...
      Blocks.recall: self._close_as_precaution(blocks, <<stored => None>>)
      Blocks.tick: self.ledger.close(block, Closure(<<f"{name} fell silent" => None>>, frozenset([name])))
  - equivalent: The `update` that follows at once refuses the request, for the same obstacle.
    mutants: |
      Blocks.clear: if <<refusal := self._obstacle(block) => False>>:
  - equivalent: >-
      A closure that names no detector needs those that cover its block, which are the same ones.
    mutants: |
      Blocks._close_as_precaution: self.ledger.close(block, Closure(cause, self._settings.covering(<<block => None>>)))
  - equivalent: >-
      If a closure names every detector, those that cover its block are among them already.
    mutants: |
      Blocks._obstacle: if not names or not names <<<= => <>> self.detectors.keys():
  - equivalent: A block that is still reported has been refused a few lines before.
    mutants: |
      Blocks._obstacle: if not self.detectors[name].vouches_for(<<block => None>>):

gateway/cabinet/rail/detector.py:
  - gap: >-
      A report that waited for exactly three seconds is not taken for a last word.
    mutants: |
      Detector.report: self.wake = now + SILENCE if waited <<< => <=>> SILENCE else now
  - equivalent: Only the order of the severities counts, and a break stays the worst.
    mutants: |
      severity: ...BROKEN: <<3 => 4>>...
  - equivalent: None is taken for false, and `silent` counts only while no report has come.
    mutants: |
      Detector.__init__: self.silent = <<False => None>>
      Detector.report: self.silent, self._last_at = <<False => True>>, ...
  - equivalent: No report comes in the first nanosecond of the clock.
    mutants: |
      Detector.__init__: self._last_at = <<0 => 1>>
      Detector.vouches_for: return block not in self.faults and self._calm_since(<<0 => 1>>)
  - speed: A short cut. The search below it finds the same blocks.
    mutants: |
      Detector._locate: if <<finding.position is None => False>>:

gateway/cabinet/rail/guard.py:
  - words: The status view, which changes nothing.
    mutants: |
      RailGuard.views: ...
  - equivalent: The first `update`, at the start, sets it anew before it counts.
    mutants: |
      RailGuard.__init__: self._suspect: dict[int, str] = <<{} => None>>
      RailGuard.__init__: self._look_at: int | None = <<None => "">>
  - speed: The guard is entered in the agenda again, for a time that it has there already.
    mutants: |
      RailGuard.element_changed: return <<False => True>>
  - equivalent: The agenda keeps the earlier of two times, so the first change still sets the pace.
    mutants: |
      RailGuard.element_changed: if <<self._look_at is not None => False>>:
  - gap: An element is given the hold that it has already, which moves the time of a status.
    mutants: |
      RailGuard._hold: if <<cause != guarded.held => True>>:

gateway/cabinet/rail/ledger.py:
  - gap: >-
      The closure then names no detector, and those that cover the block stand in. In the tests they are the same.
    mutants: |
      Ledger.close: closure = replace(worse, detectors=before.detectors <<| => &>> closure.detectors)
  - equivalent: The new value is as false, and as unlike any closures, as the old.
    mutants: |
      Ledger.__init__: self.trouble: str | None = <<None => "">>
      Ledger.__init__: self.proven = <<False => None>>
      Ledger.__init__: self._on_disk: Closures | None = <<None => "">>

gateway/cabinet/rail/lines.py:
  - gap: >-
      A LAN that has closed is missed at once, so its next connection gets more time.
    mutants: |
      Lines.closed: self._missed_at.setdefault(bearer, now <<+ => ->> SILENCE)
  - equivalent: Nobody has been told anything at the start, whether or not they count as new.
    mutants: |
      Lines.__init__: self.newcomer = <<False => ...
  - words: The alarm about a LAN, and the note about bytes that were ignored.
    mutants: |
      Lines._miss: text = ...
      DetectorLines._miss: text = ...
      DetectorLines._miss: <<self._notices.forget() => pass>>
