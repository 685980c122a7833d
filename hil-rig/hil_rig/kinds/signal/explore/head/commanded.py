"""The command in force at a head."""

from gateway.elements.signal.design import Aspect, SignalDesign
from hil_rig.kinds.signal.explore.head.pictures import HeadReadings
from hil_rig.safety.explore.watches import Witness


class Commanded(Witness):
    """A watch that needs the aspect alone. It calls `_lapse` at each check."""

    def __init__(self, design: SignalDesign, readings: HeadReadings) -> None:
        self._design, self._readings = design, readings
        self._order = design.stop
        self._held = False

    def show(self, aspect: Aspect, now: int, *, dark: bool) -> None:
        self._order = aspect

    def hold(self, cause: str | None, now: int) -> None:
        self._held = cause is not None

    def link_lost(self, now: int) -> None:
        self._order = self._design.stop

    def halt(self, now: int) -> None:
        self.link_lost(now)

    def _lapse(self, cut_off: bool) -> bool:
        """Whether something ends the command now."""
        if lapses := cut_off or self._held:
            self._order = self._design.stop
        return lapses

    def _may_flash(self) -> list[Aspect]:
        """The flashing aspects among the command and those that it may fall back to."""
        found = [self._order]
        while fallback := found[-1].fallback:
            found.append(fallback)
        return [aspect for aspect in found if aspect.flashing]
