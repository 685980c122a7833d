"""What the joining rules rely on in a head. Its stand-in there keeps these promises and no more."""

from gateway.elements.signal.design import Aspect, SignalDesign
from hil_rig.kinds.signal.explore.head.commanded import Commanded
from hil_rig.kinds.signal.explore.head.facts import (
    HeadState,
    SignalFacts,
    SignalNews,
    aspect_named,
    names,
)
from hil_rig.kinds.signal.explore.head.lamps import LampMotion
from hil_rig.kinds.signal.explore.head.pictures import HeadReadings, between
from hil_rig.kinds.signal.explore.head.strays import helps
from hil_rig.kinds.signal.readings import Reading, stray_time
from hil_rig.safety.explore.outcomes import JUST, Breach
from hil_rig.safety.rules import Rule


class PromiseWatch(Commanded):
    def __init__(self, design: SignalDesign, readings: HeadReadings) -> None:
        super().__init__(design, readings)
        self._dark = self._cleared = False
        self._lamps = LampMotion(design)
        self._most = readings.limit(design.stop)  # that it was given since it last arrived
        self._arrive_by: int | None = None

    def show(self, aspect: Aspect, now: int, *, dark: bool) -> None:
        self._order, self._dark = aspect, dark
        self.allow(aspect, now, dark=dark)

    def allow(self, aspect: Aspect, now: int, *, dark: bool) -> None:
        self._cleared = not (aspect is self._order is self._design.stop)

    def link_lost(self, now: int) -> None:
        self.show(self._design.stop, now, dark=False)

    def heeds(self, news: SignalNews) -> tuple[HeadState | None, bool, str | None]:
        """And whether it has made a report, and of which aspect if that is dark."""
        report = news.report
        return news.state, report is not None, report.aspect if report and report.dark else None

    def check(
        self,
        facts: SignalFacts,
        outputs: frozenset[str],
        news: tuple[HeadState, bool, str | None] | None,
        now: int,
    ) -> None:
        readings, lamps, before = self._readings, self._lamps, self._lamps.fed
        unfed = lamps.follow(facts, outputs, now)
        if self._lapse(facts.cut_off):
            self._dark = self._cleared = False
        if news:
            self._check_state(facts, outputs, *news)
            self._time_arrival(news[0], now)
        elif self._arrive_by is not None and now >= self._arrive_by:
            raise Breach(Rule.INDICATION, "the head never tells its indicators that it is at stop")
        most = readings.limit(self._design.stop if self._dark else self._order)
        if lamps.fed - before and helps(self._design, readings, lamps.fed, unfed):
            most = Reading(*map(max, most, readings.fed(lamps.fed)))
        arrived = news and news[0].arrived and not news[0].obstructed
        self._most = most if arrived else Reading(*map(max, most, self._most))
        for picture in between(lamps.fed, frozenset(lamps.going)):
            if not readings.glimpsed(picture).within(self._most):
                lit = f"{names(self._design, picture)} may burn"
                text = f"{lit}, though the head has told its indicators that it shows less"
                raise Breach(Rule.INDICATOR, text)

    def _time_arrival(self, state: HeadState, now: int) -> None:
        if state.arrived or state.obstructed or self._order is not self._design.stop or self._dark:
            self._arrive_by = None
        elif self._arrive_by is None:
            self._arrive_by = now + (stray_time(self._design) + JUST)

    def _check_state(
        self,
        facts: SignalFacts,
        outputs: frozenset[str],
        state: HeadState,
        reported: bool,
        dark: str | None,
    ) -> None:
        design, target = self._design, aspect_named(self._design, state.target)
        kept_dark = state.dark is self._dark or (self._dark and target is design.stop)
        stopped = target is design.stop and not state.dark and state.obstructed
        for kept, text in (
            (design.aspects.index(target) <= design.aspects.index(self._order), "rises unasked"),
            (kept_dark, "goes dark or lights up unasked"),
            (state.blind is facts.cut_off, "does not tell whether a channel is lost"),
            (state.held is self._held, "does not tell whether it is held"),
            (not state.cut_dark or design.dark_coil in outputs, "is not dark as it says"),
            (state.changing or state.arrived, "is at rest without having arrived"),
            (not state.keeps or (self._cleared and stopped), "keeps a lamp unasked"),
            (state.changing or reported, "is at rest with an old report"),
            (not dark or (state.dark and dark == state.target), "reports dark unasked"),
        ):
            if not kept:
                raise Breach(Rule.INDICATOR, f"the head {text}, and its indicators rely on it")
        self._order, self._dark = target, state.dark
