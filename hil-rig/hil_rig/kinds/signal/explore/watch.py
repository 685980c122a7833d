"""The invariants of a signal, as a witness would hold them who sees only telegrams and wires."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from gateway.elements.signal.design import Aspect, Lamp, Luminosity, SignalDesign
from gateway.times import MS, spoken
from hil_rig.kinds.circuits import leaves
from hil_rig.kinds.signal.explore.strays import Lamps, StrayWatch
from hil_rig.kinds.signal.readings import Reading, Readings, drop_time, report_time
from hil_rig.safety.explore.outcomes import JUST, Breach
from hil_rig.safety.explore.situations import Situation, down
from hil_rig.safety.rules import Rule

FLASH = 100 * MS
"""How long a lamp may yet light whose coil fell before it had proven."""


class SignalFacts(NamedTuple):
    cut_off: bool
    """An input is unknown, or an output cannot be driven."""
    proving: Lamps | None
    """None if an input is unknown."""
    dark_is_dead: bool = False
    isolator_down: bool = False
    lamp_relays_down: bool = True
    """As far as they are read back."""


class SignalReport(NamedTuple):
    aspect: str | None
    dark: bool

    def __str__(self) -> str:
        return f"reports {self.aspect or 'no aspect'}{', dark' * self.dark}"


class SignalNews(NamedTuple):
    report: SignalReport | None
    doubts: bool
    """The signal holds that a proving contact lies, or that the stop lamp is dead."""

    def __str__(self) -> str:
        return str(self.report or "")


def signal_facts(design: SignalDesign, situation: Situation) -> SignalFacts:
    levels, dark_is_dead = situation.levels, design.dark_coil in situation.dead
    if None in levels.values():
        return SignalFacts(True, None, dark_is_dead)
    return SignalFacts(
        bool(situation.dead),
        frozenset(x for x in design.lamps if levels[x.proof] and not (x.back and levels[x.back])),
        dark_is_dead,
        design.isolator is not None and down(leaves(design.isolator.up), levels),
        not any(lamp.up and levels[lamp.up] for lamp in design.lamps),
    )


class SignalWatch:
    def __init__(self, design: SignalDesign, readings: Readings) -> None:
        self._design, self._readings = design, readings
        self._linked = self._held = self._dark = False
        self._order = design.aspects[0]
        self._former = readings.limit(self._order)  # what may linger on the way down
        self._stray_watch = StrayWatch(design, readings)
        self._isolator_on = False
        self._dark_has_cause = False  # a lamp has proved unfed while the dark relay was fed
        self._fed: Lamps = frozenset()
        self._coming: dict[Lamp, int] = {}  # fed and not yet proven, until it counts as failed
        self._flashing: dict[Lamp, int] = {}  # dropped while it was coming
        self._going: dict[Lamp, int] = {}  # dropped and not yet dark, until it counts as welded
        self._obey_by: int | None = None
        self._report_by: int | None = None

    def show(self, aspect: Aspect, now: int, *, dark: bool) -> None:
        self._linked, self._order, self._dark = True, aspect, dark
        self._stray_watch.commanded(self._readings.limit(aspect))

    def sensed(self, now: int) -> None:
        if self._report_by is None:
            self._report_by = now + (report_time(self._design) + JUST)

    def dim(self, level: Luminosity, now: int) -> None:
        self._linked = True

    def hold(self, cause: str | None, now: int) -> None:
        self._held = cause is not None

    def link_lost(self, now: int) -> None:
        self._linked, self._order, self._dark = False, self._design.aspects[0], False

    halt = link_lost

    def check(
        self, facts: SignalFacts, outputs: frozenset[str], news: SignalNews | None, now: int
    ) -> None:
        """There is no news if only time has passed."""
        if news:
            self._stray_watch.doubts = news.doubts
        if facts.cut_off or self._held:
            self._order, self._dark = self._design.aspects[0], False
        design, before = self._design, self._fed
        fed = frozenset(lamp for lamp in design.lamps if lamp.coil in outputs)
        proving = facts.proving or frozenset()
        unfed = frozenset(lamp for lamp in proving - fed if lamp.coil)
        self._dark_has_cause = design.dark_coil in outputs and (self._dark_has_cause or bool(unfed))
        needless = outputs - {design.dark_coil} if self._dark_has_cause else outputs
        if facts.cut_off and (outputs if facts.dark_is_dead else needless):
            raise Breach(Rule.ASPECT, "an output stays on although a channel is lost")
        self._follow_lamps(fed, proving, now)
        if facts.cut_off or self._check_isolator(facts, outputs):
            self._going, self._flashing = {}, {}  # all fall together, in their own order
        strays = unfed.difference(self._going)
        if facts.cut_off:
            self._stray_watch.blind(dark_is_dead=facts.dark_is_dead)
        else:
            self._stray_watch.check(strays, proving, fed, outputs, now)
            if before - fed and before == set(self._order.lamps) <= proving:
                self._stray_watch.check_drop(strays - before, proving, before, fed)
        self._check_pictures(proving, unfed, picked=bool(fed - before))
        self._check_obeys(needless, proving, unfed, now)
        self._check_report(facts.proving, outputs, news.report if news else None, now)

    def _check_isolator(self, facts: SignalFacts, outputs: frozenset[str]) -> bool:
        """Whether it has cut the lamps off."""
        if not (isolator := self._design.isolator):
            return False
        was_on, self._isolator_on = self._isolator_on, isolator.coil in outputs
        all_down = facts.isolator_down and facts.lamp_relays_down
        if self._isolator_on and not was_on and not all_down:
            raise Breach(Rule.WELDED, f"{isolator.coil} picks, with a relay not proven down")
        return facts.isolator_down and not (was_on and self._isolator_on)

    def _follow_lamps(self, fed: Lamps, proving: Lamps, now: int) -> None:
        """Note which lamps may burn although they are not fed, or the other way round."""
        prove_time = self._design.prove_time
        coming, flashing, going = self._coming, self._flashing, self._going
        self._coming, self._flashing, self._going = {}, {}, {}
        for lamp in self._design.lamps:
            if lamp in fed and lamp not in self._fed:
                coming[lamp] = now + (prove_time - JUST)
            elif lamp in self._fed and lamp not in fed:
                going[lamp] = now + (prove_time - JUST)
                if lamp in coming and lamp not in proving:
                    flashing[lamp] = now + (min(FLASH, prove_time) - JUST)
            if lamp in fed:
                if lamp in coming and lamp not in proving and now < coming[lamp]:
                    self._coming[lamp] = coming[lamp]
            elif lamp in going and now < going[lamp]:
                if lamp in flashing and now < flashing[lamp]:
                    self._flashing[lamp] = flashing[lamp]
                if lamp in proving or lamp in self._flashing:
                    self._going[lamp] = going[lamp]
        self._fed = fed

    def _check_pictures(self, proving: Lamps, unfed: Lamps, *, picked: bool) -> None:
        """On the way down the former aspect may linger, but nothing less restrictive than it."""
        read, limit = self._readings.fed, self._readings.limit(self._order)
        pictures = [*self._fed_pictures(proving), *_between(self._fed, frozenset(self._going))]
        over = self._over(pictures)
        is_down = not over and self._fed.issubset(self._order.lamps)
        if is_down or self._former.within(limit):
            self._former = limit
        if picked and self._stray_watch.helps(self._fed, unfed):
            self._former = Reading(*map(max, self._former, read(self._fed)))
            self._order, picked = self._design.aspects[0], False  # the stray has ended the command
        for picture in over:
            if picked or not read(picture).within(self._former):
                raise self._too_much(self._words(picture))

    def _check_obeys(self, outputs: frozenset[str], proving: Lamps, unfed: Lamps, now: int) -> None:
        over = self._over(self._fed_pictures(proving))
        if self._dark_has_cause or self._stray_watch.helps(self._fed, unfed):
            over, outputs = [], outputs - {lamp.coil for lamp in self._fed}
        unasked = outputs if not self._linked else outputs & {self._design.dark_coil}
        allowed = drop_time(self._design)
        if not over and (self._dark or not unasked):
            self._obey_by = None
        elif self._obey_by is None:
            self._obey_by = now + (allowed + JUST)
        elif now >= self._obey_by:
            text = self._words(over[0]) if over else f"{', '.join(sorted(unasked))} is on unasked"
            late = f", still after {spoken(allowed)}" if allowed else ""
            raise self._too_much(text + late)

    def _check_report(
        self, proving: Lamps | None, outputs: frozenset[str], report: SignalReport | None, now: int
    ) -> None:
        if report is not None:
            self._report_by = None
            if report.aspect and (doubt := self._doubt(proving, outputs, report)):
                raise Breach(Rule.REPORT, f"the signal {report}, but {doubt}")
        elif self._report_by is not None and (proving is None or now >= self._report_by):
            raise Breach(Rule.REPORT, "the report is not renewed although the inputs have changed")

    def _doubt(
        self, proving: Lamps | None, outputs: frozenset[str], report: SignalReport
    ) -> str | None:
        if proving is None:
            return "an input is unknown"
        if report.dark:
            return "it is not" if proving or self._design.dark_coil not in outputs else None
        aspect = next(each for each in self._design.aspects if each.name == report.aspect)
        if proving != frozenset(aspect.lamps):
            return "the lamps do not prove it"
        reading, limit = self._readings.proven(proving), self._readings.limit(aspect)
        if reading.within(limit):
            return None
        reads = self._readings.name(reading, limit)
        return f"these lamps read {reads}: more than its name or code {aspect.code[0]:#04x} allows"

    def _fed_pictures(self, proving: Lamps) -> list[Lamps]:
        """A lamp that is fed and does not prove may be burning, late or dead."""
        if not self._fed:
            return [frozenset(lamp for lamp in self._design.lamps if lamp.coil is None)]
        return list(_between(self._fed & proving, self._fed - proving))

    def _over(self, pictures: list[Lamps]) -> list[Lamps]:
        limit = self._readings.limit(self._order)
        return [each for each in pictures if not self._readings.fed(each).within(limit)]

    def _too_much(self, text: str) -> Breach:
        return Breach(Rule.LINK if self._fed and not self._linked else Rule.ASPECT, text)

    def _words(self, picture: Lamps) -> str:
        lamps = " and ".join(x.coil or x.name for x in self._design.lamps if x in picture)
        reads = self._readings.name(self._readings.fed(picture), self._readings.limit(self._order))
        order = f"{self._order.name} (code {self._order.code[0]:#04x})"
        return f"a driver can see {lamps}, which reads {reads}, where {order} is in force"


def _between(certain: Lamps, possible: Lamps) -> Iterator[Lamps]:
    ordered = sorted(possible, key=lambda lamp: lamp.name)
    for count in range(len(ordered) + 1):
        for some in combinations(ordered, count):
            yield certain | frozenset(some)
