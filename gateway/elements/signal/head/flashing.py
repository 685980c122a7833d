"""The rhythm of a flashing aspect, and the repeater that holds the stop lamp out meanwhile."""

from gateway.elements.signal.design import Aspect, Lamp, SignalDesign
from gateway.times import MS, due

REPEATER_MARGIN = 100 * MS
"""How much longer than a dark phase the repeater may stay up."""


class Flashing:
    def __init__(self, design: SignalDesign) -> None:
        self._design = design
        self.aspect: Aspect | None = None
        """From its first dark phase on. Until then its lamps are lit like any others."""
        self.out: tuple[Lamp, ...] = ()
        """The lamps that are in their dark phase."""
        self.proven = False
        """Whether both phases have proven."""
        self.wake: int | None = None
        """The end of the phase, which is put off until that phase has proven."""

    def outputs(self, picked: tuple[str, ...]) -> tuple[str, ...]:
        if not self.out:
            return picked
        if self._design.flasher:
            return *picked, self._design.flasher
        return tuple(coil for coil in picked if coil != self.out[0].coil)

    def lighting(self, now: int) -> None:
        """The first flash counts from its first lamp. A long one would hold back the report."""
        if self.wake is None:
            self.wake = now + min(self._design.flash_lit, self._design.prove_time)

    def tick(self, now: int) -> None:
        if due(self.wake, now):
            self.wake = None

    def next_phase(self, aspect: Aspect, now: int) -> None:
        """Timed from now, so that a stall never shortens the phase after it."""
        self.aspect, self.out = aspect, () if self.out else aspect.flashing
        self.wake = now + (self._design.flash_dark if self.out else self._design.flash_lit)

    def stop(self) -> None:
        self.aspect, self.out, self.proven, self.wake = None, (), False, None


class Repeater:
    """Where a lamp flashes by its own relay, a slow repeater of it may cut the stop lamp."""

    def __init__(self, design: SignalDesign) -> None:
        self._design = design
        self.wake: int | None = None
        """Until then the stop lamp may be dark with every coil off, which shows nothing."""

    def follow(self, lamps: tuple[Lamp, ...], now: int, *, up: bool) -> None:
        """These lamps' relays have just picked, or may just have dropped."""
        design = self._design
        if not design.repeated.isdisjoint(lamps):
            self.wake = (
                None if up else now + design.flash_dark + REPEATER_MARGIN + design.prove_time
            )

    def tick(self, now: int, *, stop_lit: bool) -> None:
        if stop_lit or due(self.wake, now):
            self.wake = None
