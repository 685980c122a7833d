"""That a shared proving relay is believed only once it can no longer stand for the lamps before."""

from gateway.elements.signal.design import SignalDesign
from gateway.times import spoken
from hil_rig.kinds.signal.explore.head.facts import (
    SignalFacts,
    SignalNews,
    aspect_named,
    fed_lamps,
    names,
)
from hil_rig.kinds.signal.explore.head.pictures import HeadReadings
from hil_rig.kinds.signal.readings import Lamps
from hil_rig.safety.explore.outcomes import JUST, Breach
from hil_rig.safety.explore.watches import Witness
from hil_rig.safety.rules import Rule


class SharedProofWatch(Witness):
    def __init__(self, design: SignalDesign, readings: HeadReadings) -> None:
        self._design, self._readings = design, readings
        self._relays: Lamps | None = None
        self._fed: Lamps = frozenset()
        self._flasher_on = False
        self._stale_until: int | None = None

    def heeds(self, news: SignalNews) -> str | None:
        """A steady aspect that is reported lit. A flashing one is proven before its first gap."""
        report = news.report
        if not report or not report.aspect or report.dark:
            return None
        return None if aspect_named(self._design, report.aspect).flashing else report.aspect

    def check(
        self, facts: SignalFacts, outputs: frozenset[str], aspect: str | None, now: int
    ) -> None:
        design, read = self._design, self._readings.fed
        relays = facts.relays_up
        if relays != self._relays:
            self._relays, self._stale_until = relays, now + (design.proof_release - JUST)
        if relays is None or (self._stale_until is not None and now >= self._stale_until):
            self._stale_until = None
        before, self._fed = self._fed, fed_lamps(design, outputs)
        was_on, self._flasher_on = self._flasher_on, design.flasher in outputs
        if self._stale_until is None:
            return
        soon = f"less than {spoken(design.proof_release)} after the relays moved"
        stale = f"{soon}, when {design.head_proof} may still be up for another lamp"
        if aspect:
            raise Breach(Rule.REPORT, f"the signal reports {aspect} {stale}")
        if self._flasher_on and not was_on:
            raise Breach(Rule.REPORT, f"a lit phase is taken as proven {stale}")
        if before and (picked := self._fed - before) and not read(picked).within(read(self._fed)):
            text = f"{names(design, picked)}, which must not show alone, is picked {stale}"
            raise Breach(Rule.ASPECT, text)
