gateway/cabinet/cabinet.py:
  - gap: >-
      At a stop the coils fall after the link has been closed, and not before, in the same call.
    mutants: |
      Cabinet.stop: return self._finish(now, *self.<<controllers.values(), *self. => >>uplinks.values())
  - equivalent: >-
      The buttons of the cab bus are wired only after this list is made.
    mutants: |
      Cabinet.__init__: self._polled = ... if <<isinstance(part, Controller) => True>>]
  - equivalent: These dicts are ordered sets. Their values are never read.
    mutants: |
      Cabinet...: ...] = <<None => "">>
  - equivalent: The new value is as false as the old, and is tested for nothing else.
    mutants: |
      Cabinet.__init__: self.cab: Cab | None = <<None => "">>
      Cabinet.__init__: self.rail: RailGuard | None = <<None => "">>
      Cabinet._sense: part.settle(now, makes=<<False => None>>)
  - words: The note of a stall, which alarms are announced, and the causes and names in the log.
    mutants: |
      Cabinet...: self._started = ...
      Cabinet...: ...self._outbox.mute(...
      Cabinet.catch_up: if ...stalled...NOTABLE_STALL...
      Cabinet.stop: self.cab.station.stop(...the gateway is stopping...>>...
      Cabinet.closed: ends.closed(bearer, <<cause => None>>, now)
      Cabinet.bus_lost: self.cab.port_lost(<<cause => None>>)
  - words: The edges that the recorder is given.
    mutants: |
      Cabinet._sense: if ...level is...part.debouncer.raw[name]...
      Cabinet._sense: ...self._outbox.put(...Sensed(...
  - equivalent: >-
      A controller is brought up to date when its device reports.
      Before that it has nothing to drive or send.
    mutants: |
      Cabinet.start: return self._finish(now, *self.<<controllers.values(), *self. => >>uplinks.values())
  - speed: Work is done again, or the courier is given the same effects later in the same call.
    mutants: |
      Cabinet.sensed: if <<device not in self.working => True>>:
      Cabinet._supervise_links: if <<due(uplink.wake, now) => True>>:
      Cabinet.tick: ...self._agenda.arm(...self.cab...
      Cabinet...: <<self._outbox.hand_over() => pass>>
  - speed: A frame that is due is sent with the other work of that instant, and not before it.
    mutants: |
      Cabinet.tick: if <<self.cab and due(self.cab.wake, now) => False>>:
      Cabinet.tick: if self.cab and due(<<self.cab.wake => None>>, now):
  - gap: What follows from these calls has no use for the time in any test.
    mutants: |
      Cabinet...: return self._finish(<<now => None>>, ...

gateway/cabinet/controller.py:
  - gap: >-
      After a stall an element waits for a settling contact although none of its times is running out.
    mutants: |
      Controller.resume: if <<self._resumes_at is None and ripe is not None and due(self.element.wake, ripe) => True>>:
      Controller.resume: if self._resumes_at is None <<and => or>> ripe is not None and due(self.element.wake, ripe):
  - gap: >-
      The element hears of a lost device during a stall, and not after it.
    mutants: |
      Controller._show_element: if <<self._paused => False>>:
  - gap: >-
      The link of this test has no use for the time.
    mutants: |
      Controller._serve_pdi: self._link.drop(f"{self.settings.name}: {cause}", <<now => None>>)
  - equivalent: The new value is as false as the old, or is set anew before it is read.
    mutants: |
      Controller.__init__: self._unexplained: list[Said] = <<[] => None>>
      Controller.settle: if not self._paused and self.debouncer.settle(now, makes=<<makes => None>>):
  - speed: The element is shown contacts that it has seen, or a short cut is not taken.
    mutants: |
      Controller...: self._died...= <<None => "">>
      Controller._show_element: if self._died and not self._died <<<= => <>> dead:
      Controller._drive: if <<wanted == self.driven => False>>:
  - equivalent: The end of the link, which comes with every halt, empties it too.
    mutants: |
      Controller.halt: <<self.inbox.clear() => pass>>
  - equivalent: An element's status always has the same number of telegrams.
    mutants: |
      Controller.update: changed = ...strict=...True => ...
  - equivalent: After the last command, `update` takes the same answers in the same order.
    mutants: |
      Controller._obey: if <<self._commands => True>>:
  - equivalent: The cases before it take every kind that there is.
    mutants: &unreachable |
      ...: <<case _: ... => >>
      ...: ...assert_never(...
  - words: The log, the alarms, and the telegrams that the recorder is given.
    mutants: |
      Controller.update: if <<self._unexplained => ...>>:
      Controller.update: <<self.explain() => pass>>
      Controller...: ...self._note(...
      Controller...: ...self._tell(...
      Controller._tell: ...
      Controller._serve_pdi: ...self._outbox.put(...Telegram(...

gateway/cabinet/uplink.py:
  - gap: >-
      A telegram outlives its link in the inbox. The PDI ignores it, unless the link is up again by then.
    mutants: |
      Uplink._tell_all: <<controller.inbox.clear() => pass>>
  - equivalent: The cases before it take every kind that there is.
    mutants: *unreachable
  - equivalent: None is taken for false.
    mutants: |
      Uplink.update: self._tell_all(now, up=<<False => None>>)
  - speed: The courier is given the same effects later in the same call.
    mutants: |
      Uplink.update: <<self._outbox.hand_over() => pass>>
  - words: The log, the status view, and what the recorder is given.
    mutants: |
      Uplink._deliver: element = ...
      Uplink._deliver: waited = ...
      Uplink._deliver: whom = ...
      Uplink._deliver: why = ...
      Uplink._deliver: ...self._outbox.put(...Telegram(...
      Uplink...: self.up = ...
      Uplink._tell_all: ...self._outbox.put(...LinkChanged(...

gateway/elements/.../sci.py:
  - equivalent: The PDI lets through no other command of this interface.
    mutants: |
      SciIo.obey: if <<isinstance(message := m.bare(command), m.SetOutputs) => ... or True>>:
      SciPoint.obey: if <<isinstance(command, m.MovePoint) => True>>:
  - equivalent: None is taken for false.
    mutants: |
      SciPoint...: self._repeat = <<False => None>>
      SciSignal.__init__: self._discarded = <<False => None>>
  - equivalent: The first update takes the answer, before there is a connection to send it on.
    mutants: |
      SciPoint.__init__: self._repeat = <<False => True>>
      SciSignal.__init__: self._discarded = <<False => True>>
  - words: How the log gives a command, a report or a refusal.
    mutants: |
      _listed: ...
      SciPoint.__init__: self._names = ...
      SciPoint.__init__: self.meanings...

gateway/cabinet/attendant.py:
  - equivalent: None is taken for false.
    mutants: |
      Attendant.__init__: self._dozed = <<False => None>>
  - gap: >-
      A frame of the cab bus that is due is sent with the other timers, and not before them.
    mutants: |
      Attendant.tick: return self._cabinet.caught_up(now) if <<self._lapse.reading => (self._lapse.reading) or True>> else self._cabinet.tick(now)
  - gap: >-
      The time of the next look is a float of the same value.
    mutants: |
      _pulse: return earliest(*(age /<</ => >> 4 for age in ages if age), DOZE if sampled else None)
  - words: Whether the log notes a stall. None is taken for false, and nought is never noted.
    mutants: |
      Attendant.start: self._cabinet.catch_up(..., stalled=<<False => None>>)
      Attendant.received: self._cabinet.catch_up(0...stalled=...False => ...

gateway/cabinet/effects.py:
  - words: >-
      Whether the status view and the local programs are told that a reading is stale.
    mutants: |
      Reading.stale: ...
  - words: A line of the log.
    mutants: |
      ....__str__: ...

gateway/elements/generic_io/behaviour.py:
  - gap: >-
      An input that is not in its on-delay is debounced again after a stall, unseen by the interlocking.
    mutants: |
      GenericIo.in_on_delay: ... <<and => or>> ...
