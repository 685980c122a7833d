"""The invariant that a stray lamp forces the most restrictive picture.

A lamp is stray if it proves with its coil off, and has had its time to go out. It must be taken to
burn, unless the stop lamp burns beside it or the signal has caught a contact lying.
"""

from gateway.elements.signal.design import Lamp, SignalDesign
from gateway.times import spoken
from hil_rig.kinds.signal.readings import Reading, Readings, stray_time
from hil_rig.safety.explore.outcomes import JUST, Breach
from hil_rig.safety.rules import Rule

Lamps = frozenset[Lamp]


class StrayWatch:
    def __init__(self, design: SignalDesign, readings: Readings) -> None:
        self._design, self._readings = design, readings
        self.doubts = False
        self._tried = False  # the dark relay, on these stray lamps
        self._strays: Lamps = frozenset()
        self._cut: Reading | None = None  # what the dark relay is keeping from the driver
        self._act_by: int | None = None

    def commanded(self, limit: Reading) -> None:
        if self._cut and self._cut.within(limit):
            self._cut = None

    def blind(self, *, dark_is_dead: bool) -> None:
        self._strays, self._act_by = frozenset(), None
        if dark_is_dead:
            self._cut = None

    def helps(self, fed: Lamps, strays: Lamps) -> bool:
        """Whether lamps that are fed beside the stray ones leave the picture no worse."""
        read = self._readings.fed
        return bool(strays) and read(strays | fed).within(read(strays))

    def check(
        self, strays: Lamps, proving: Lamps, fed: Lamps, outputs: frozenset[str], now: int
    ) -> None:
        design = self._design
        dark = design.dark_coil in outputs
        certain = self._certain(strays, proving)
        if self._cut and not dark and not proving:
            raise Breach(Rule.STRAY, f"{design.dark_coil} drops, and the stray lamp can burn again")
        if not dark or (proving and not self._strays):
            self._cut = None
        elif certain and self._strays != strays and not self._tried:
            self._cut = self._readings.fed(strays)
        self._tried = dark or (self._tried and bool(proving - fed))
        lapse = self._lapse(strays, fed, outputs, certain=certain)
        if not lapse or strays != self._strays:
            self._act_by = None
        self._strays = strays
        if lapse and self._act_by is None:
            self._act_by = now + (stray_time(design) + JUST)
        elif self._act_by is not None and now >= self._act_by:
            late = f"still after {spoken(stray_time(design))}"
            raise Breach(Rule.STRAY, f"{self._names(strays)} proves unfed, and {lapse}, {late}")

    def check_drop(self, strays: Lamps, proving: Lamps, before: Lamps, after: Lamps) -> None:
        """The commanded lamps were lit, and one of them is put out."""
        design = self._design
        if design.dark_coil or design.isolator or not self._certain(strays, proving):
            return
        if self._readings.stricter(strays | before, strays | after):
            text = f"{self._names(before - after)} is put out beside a stray {self._names(strays)}"
            raise Breach(Rule.STRAY, f"{text}, which makes the picture less restrictive")

    def _certain(self, strays: Lamps, proving: Lamps) -> bool:
        """Whether the stray lamps are an aspect, and must be taken to burn."""
        if self.doubts or proving.intersection(self._design.stop.lamps):
            return False
        return any(strays == set(each.lamps) for each in self._design.aspects)

    def _lapse(
        self, strays: Lamps, fed: Lamps, outputs: frozenset[str], *, certain: bool
    ) -> str | None:
        """What would make the picture more restrictive, and has not been done."""
        design, read = self._design, self._readings.fed
        if not strays or design.dark_coil in outputs:
            return None
        if design.isolator:
            return "the isolator is fed" if design.isolator.coil in outputs else None
        if not self.helps(fed, strays):
            return f"{self._names(fed)} is fed beside it"
        if not certain:
            return None
        if design.dark_coil and not self._tried:
            return f"{design.dark_coil} is not picked"
        if read(strays | fed) != read(strays):
            return None
        stricter = (
            lamp.name
            for lamp in design.lamps
            if lamp.coil and self._readings.stricter(strays | {lamp}, strays)
        )
        return next((f"{name} is not lit beside it" for name in stricter), None)

    def _names(self, lamps: Lamps) -> str:
        return " and ".join(lamp.name for lamp in self._design.lamps if lamp in lamps)
