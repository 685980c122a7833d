gateway/...view.py:
  - words: The status view and the wiring table. Each reads the cabinet and changes nothing.
    mutants: "..."

gateway/cabinet/agenda.py:
  - speed: When the dead entries are cleared out of the heap.
    mutants: |
      Agenda.arm: if ...len(self._heap)...len(self._armed)...

gateway/cabinet/outbox.py:
  - words: Which alarms stand, and which of them are announced.
    mutants: |
      Outbox.mute: ...
      Outbox.alarm: ...
      Outbox.clear: ...

gateway/cabinet/dead_man.py:
  - equivalent: The first report of its device sets these anew, and nothing reads them before.
    mutants: |
      DeadMan.__init__: self.wake: int | None = <<None => "">>
      DeadMan.__init__: self._on = ...
      DeadMan.__init__: self._delay = ...
  - equivalent: None is taken for false.
    mutants: |
      DeadMan._starve: self._fed = <<False => None>>
  - speed: The elements are told of a feed that they have already.
    mutants: |
      DeadMan.tick: self._fed = <<True => ...
  - words: The cause in the alarm.
    mutants: |
      DeadMan.device_changed: self._starve(...its device is lost...>>..., now)
      DeadMan.tick: self._starve(...the control loop was held up...>>...", now)
      DeadMan.tick: self._starve(<<f"the control loop was held up ... => None>>, now)
