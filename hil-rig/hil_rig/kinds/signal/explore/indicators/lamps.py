"""The invariants of one indicator's lamps, and the promises that its stand-in keeps."""

from typing import NamedTuple

from gateway.elements.signal.design import Lamp, SignalDesign
from hil_rig.kinds.signal.explore.head.facts import SignalFacts, names
from hil_rig.kinds.signal.explore.head.lamps import LampMotion
from hil_rig.kinds.signal.readings import Lamps
from hil_rig.safety.explore.outcomes import JUST, Breach
from hil_rig.safety.explore.watches import Witness
from hil_rig.safety.rules import Rule


class IndicatorState(NamedTuple):
    """What it tells the joining rules, with each indication by its lamp."""

    target: Lamp | None
    proven: Lamp | None
    settled: bool
    failing: bool
    stray: bool
    lit: Lamps

    def __str__(self) -> str:
        if self.settled:
            return f"proves {self.proven.name if self.proven else 'dark'}"
        return "has a stray lamp" if self.stray else "has failed" if self.failing else "changes"


class IndicatorWatch(Witness):
    def __init__(self, design: SignalDesign) -> None:
        """The design has the indicator's lamps in place of the head's."""
        self._design = design
        self._lamps = LampMotion(design)
        self._asked: Lamp | None = None
        self._coming_by: int | None = None  # for the fed lamp to prove, or to count as failed
        self._stray_by: int | None = None

    def feed(self, lamp: Lamp | None, now: int) -> None:
        self._asked = lamp

    def check(
        self, facts: SignalFacts, outputs: frozenset[str], state: IndicatorState | None, now: int
    ) -> None:
        design, lamps, before = self._design, self._lamps, self._lamps.fed
        unfed = lamps.follow(facts, outputs, now)
        if facts.cut_off:
            self._asked = None
        if unasked := lamps.fed - {self._asked}:
            raise Breach(Rule.INDICATION, f"{names(design, unasked)} is fed unasked")
        others = unfed.union(lamps.going)
        if others and lamps.fed - before:
            text = f"{names(design, lamps.fed)} is picked before {names(design, others)} is dark"
            raise Breach(Rule.INDICATION, text)
        if state:
            self._check_state(facts, others, state)
            self._time(facts, bool(unfed), state, picked=bool(lamps.fed - before), now=now)
        elif self._stray_by is not None and now >= self._stray_by:
            raise Breach(Rule.STRAY, f"{names(design, unfed)} proves unfed, and is not noticed")
        elif self._coming_by is not None and now >= self._coming_by:
            raise Breach(Rule.INDICATOR, f"{names(design, lamps.fed)} fails, and is not noticed")

    def _time(
        self, facts: SignalFacts, unfed: bool, state: IndicatorState, *, picked: bool, now: int
    ) -> None:
        allowed, fed = self._design.prove_time + JUST, self._lamps.fed
        if not unfed or state.stray or facts.cut_off:
            self._stray_by = None
        elif self._stray_by is None:
            self._stray_by = now + allowed
        if not fed or state.failing or fed <= (facts.proving or frozenset()):
            self._coming_by = None
        elif picked:
            self._coming_by = now + allowed
        elif self._coming_by is None:
            text = f"{names(self._design, fed)} goes out, and is not noticed"
            raise Breach(Rule.INDICATOR, text)

    def _check_state(self, facts: SignalFacts, others: Lamps, state: IndicatorState) -> None:
        asked = frozenset([self._asked] if self._asked else [])
        proves = not facts.cut_off and not others and facts.proving == asked == self._lamps.fed
        proven = self._asked if state.settled else None
        if (state.settled and not proves) or state.proven != proven:
            raise Breach(Rule.REPORT, f"the indicator {state}, but its contacts do not")
        for kept, text in (
            (state.target == self._asked, "does not keep to what it is given"),
            (not state.failing or bool(self._lamps.fed), "fails with no lamp fed"),
            (not (facts.cut_off and state.stray), "has a stray lamp while it cannot see"),
            (facts.proving in (None, state.lit), "does not tell which lamps are lit"),
        ):
            if not kept:
                raise Breach(Rule.INDICATOR, f"the indicator {text}, and the head relies on it")
