"""That lamps are steady or flashing as the command allows, whichever reads less restrictive."""

from gateway.elements.signal.design import Aspect, SignalDesign
from gateway.times import spoken
from hil_rig.kinds.signal.explore.head.commanded import Commanded
from hil_rig.kinds.signal.explore.head.facts import SignalFacts, SignalNews, fed_lamps, names
from hil_rig.kinds.signal.explore.head.pictures import HeadReadings
from hil_rig.kinds.signal.readings import Lamps, Reading, drop_time
from hil_rig.safety.explore.outcomes import JUST, Breach
from hil_rig.safety.rules import Rule


def longest_flash(design: SignalDesign) -> int:
    """A lit phase that proves late, a dark one that a flasher fails to make, and the way down."""
    return design.flash_lit + design.prove_time * (1 + bool(design.flasher)) + drop_time(design)


class FlashWatch(Commanded):
    def __init__(self, design: SignalDesign, readings: HeadReadings) -> None:
        super().__init__(design, readings)
        self._fed: Lamps = frozenset()
        self._flasher_on = False
        self._blinked: Lamps = frozenset()  # were fed, until one was dropped under this command
        self._steady_at: int | None = None

    def show(self, aspect: Aspect, now: int, *, dark: bool) -> None:
        self._order, self._blinked = aspect, frozenset()

    def sensed(self, now: int) -> None:
        """A shared proving relay is believed only once the relays rest."""
        if self._design.head_proof and self._steady_at is not None:
            self._steady_at = now + (longest_flash(self._design) + JUST)

    def heeds(self, news: SignalNews) -> None:
        return None

    def check(self, facts: SignalFacts, outputs: frozenset[str], _: None, now: int) -> None:
        self._lapse(facts.cut_off)
        fed, flasher_on = fed_lamps(self._design, outputs), self._design.flasher in outputs
        proving = frozenset([lamp for lamp in facts.proving or () if lamp.coil])
        if self._readings.flashed.isdisjoint(self._lit(self._fed, proving, self._flasher_on)):
            self._steady_at = None  # seen dark, though it may be lit again in the same instant
        self._check_steady(fed, self._lit(fed, proving, flasher_on), now)
        if flasher_on and not self._flasher_on:
            self._check_flashing(fed, fed & self._readings.flashed)
        if fed != self._fed and not self._design.flasher:
            if fed == self._blinked and proving <= fed:
                self._check_flashing(fed, fed - self._fed)
            flashing = self._readings.fed(self._fed, self._fed - fed)
            matters = not flashing.within(self._readings.fed(self._fed))
            self._blinked = self._fed if matters else frozenset()
        self._fed, self._flasher_on = fed, flasher_on

    def _lit(self, fed: Lamps, proving: Lamps, flasher_on: bool) -> Lamps:
        return proving | (fed - self._readings.flashed if flasher_on else fed)

    def _check_steady(self, fed: Lamps, lit: Lamps, now: int) -> None:
        """The time runs until the lamp has been seen dark, whatever its coil does meanwhile."""
        readings, limit = self._readings, self._readings.limit(self._order)
        steady = readings.fed(fed) if fed and fed <= lit else None
        if steady and steady != readings.glimpsed(fed) and not steady.within(limit):
            if self._steady_at is None:
                self._steady_at = now + (longest_flash(self._design) + JUST)
            elif now >= self._steady_at:
                left = f"is left steady for {spoken(longest_flash(self._design))}"
                raise self._too_much(f"{names(self._design, fed)} {left}", steady)
        elif steady or lit.isdisjoint(readings.flashed):
            self._steady_at = None

    def _check_flashing(self, fed: Lamps, flashing: Lamps) -> None:
        reading = self._readings.fed(fed, flashing)
        if flashing and not reading.within(self._readings.limit(self._order)):
            raise self._too_much(f"{names(self._design, flashing)} is made to flash", reading)

    def _too_much(self, text: str, reading: Reading) -> Breach:
        reads = self._readings.name(reading, self._readings.limit(self._order))
        return Breach(
            Rule.ASPECT, f"{text}, which reads {reads}, where {self._order.name} is in force"
        )
