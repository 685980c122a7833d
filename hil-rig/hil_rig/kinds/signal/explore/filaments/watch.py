"""That a burnt main filament raises an alarm, which lasts, and changes nothing else."""

from typing import NamedTuple

from gateway.elements.signal.design import SignalDesign
from gateway.times import spoken
from hil_rig.safety.explore.outcomes import JUST, Breach
from hil_rig.safety.explore.watches import Witness
from hil_rig.safety.rules import Rule


class LampSeen(NamedTuple):
    burning: bool
    flashing: bool
    main: bool
    """Its contact shows the main filament sound."""


class Alarms(NamedTuple):
    lamps: frozenset[str]

    def __str__(self) -> str:
        return f"asks for a new lamp for {' and '.join(sorted(self.lamps))}" * bool(self.lamps)


class FilamentWatch(Witness):
    """Of one lamp. A flashing one is judged as each flash ends."""

    def __init__(self, design: SignalDesign, name: str) -> None:
        self._design, self._name = design, (name,)
        self._in_flash = self._alarm = False
        self._alarm_by: int | None = None

    def heeds(self, alarms: Alarms) -> bool:
        return self._name[0] in alarms.lamps

    def check(
        self,
        facts: frozenset[tuple[str, LampSeen]],
        outputs: frozenset[str],
        alarm: bool | None,
        now: int,
    ) -> None:
        (name,), time = self._name, self._design.prove_time
        if outputs:
            raise Breach(Rule.FILAMENT, f"{', '.join(sorted(outputs))} is fed for a filament")
        if alarm is None:
            if self._alarm_by is not None and now >= self._alarm_by:
                text = f"{name} burns on its reserve for {spoken(time)}, and there is no alarm"
                raise Breach(Rule.FILAMENT, text)
            return
        lamp = dict(facts)[name]
        seen = self._in_flash and not lamp.burning if lamp.flashing else lamp.burning
        if self._alarm and not alarm and not (seen and lamp.main):
            text = f"the alarm for {name} ends, but it has not been seen on its main filament"
            raise Breach(Rule.FILAMENT, text)
        self._in_flash, self._alarm = lamp.flashing and lamp.burning, alarm
        if alarm or (lamp.main if seen else not lamp.flashing):
            self._alarm_by = None
        elif seen and self._alarm_by is None:
            self._alarm_by = now + (time + JUST)
