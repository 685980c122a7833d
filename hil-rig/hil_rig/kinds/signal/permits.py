"""What the commands to a signal allow it to show: the last one, and for a while those before."""

from collections.abc import Callable
from math import inf

from gateway.elements.signal.design import SignalDesign
from hil_rig.kinds.signal.displays import Display, with_fallbacks
from hil_rig.kinds.signal.readings import Reading, Readings
from hil_rig.safety.judge.ledger import Clock


class Permits:
    """Each answer is the worked time since a command last allowed something.

    That is None if the present command allows it, and infinite if none ever has.
    """

    def __init__(self, design: SignalDesign, readings: Readings, clock: Clock) -> None:
        self._readings, self._clock = readings, clock
        self.order = Display(design.stop)
        self._ended: dict[Display, int] = {}

    def allow(self, display: Display) -> None:
        if display != self.order:
            self._ended[self.order] = self._clock.worked
            self.order = display

    def head(self, readings: list[Reading], indications: frozenset[str]) -> float | None:
        """A head that can be read in any of these ways, beside these lit indications."""
        return self._since(lambda x: any(self._allows(x, each, indications) for each in readings))

    def indication(self, lamp: str) -> float | None:
        return self._since(
            lambda display: any(
                each.lamp.name == lamp
                for _, commanded in display.indications
                for each in with_fallbacks(commanded)
            )
        )

    def _allows(self, display: Display, reading: Reading, lit: frozenset[str]) -> bool:
        most = [display.aspect]
        for indicator, commanded in display.indications:
            missing = lit.isdisjoint(each.lamp.name for each in with_fallbacks(commanded))
            if indicator.fallback and missing:
                most.append(indicator.fallback)
        return all(reading.within(self._readings.limit(aspect)) for aspect in most)

    def _since(self, allows: Callable[[Display], bool]) -> float | None:
        if allows(self.order):
            return None
        ends = (at for display, at in self._ended.items() if allows(display))
        return self._clock.worked - max(ends, default=-inf)
