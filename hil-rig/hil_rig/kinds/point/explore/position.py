"""What a point may report."""

from functools import partial

from gateway.elements.point.design import End
from hil_rig.kinds.point.explore.facts import PointFacts, PointReport
from hil_rig.kinds.point.explore.proofs import PointProofs, other
from hil_rig.safety.explore.outcomes import Breach
from hil_rig.safety.explore.watches import Witness
from hil_rig.safety.rules import Rule


class PositionWatch(Witness):
    def __init__(self, proofs: PointProofs) -> None:
        self._proofs = proofs
        self._remembered: End | None = None
        """With direction contactors: where the motor was last fed to, or else the first end."""

    def check(
        self, facts: PointFacts, outputs: frozenset[str], report: PointReport | None, now: int
    ) -> None:
        self._follow_feed(facts)
        if report is None:
            return
        if facts.trailed and (report.end or report.degraded or not report.unintended):
            raise Breach(Rule.POSITION, f"the point {report}, while a trailing contact is made")
        if report.end:
            self._check_end(report.end, facts.end_proven, degraded=False)
        if report.degraded:
            self._check_end(report.degraded, facts.degraded_proven, degraded=True)
        if self._proofs.contactors:
            self._remembered = self._remembered or report.end

    def _follow_feed(self, facts: PointFacts) -> None:
        if facts.fed_normal or facts.fed_reverse:
            self._remembered = End.NORMAL if facts.fed_normal else End.REVERSE
        elif facts.maybe_reverse if self._remembered is End.NORMAL else facts.maybe_normal:
            self._remembered = None  # its contacts leave open whether the motor has run

    def _check_end(self, end: End, proven: bool, *, degraded: bool) -> None:
        text = f"the point is reported {'degraded ' * degraded}{end.value}"
        if not proven:
            raise Breach(Rule.POSITION, text, partial(self._proofs.doubt, end, degraded=degraded))
        if self._remembered is other(end):
            left = f"it belongs at {other(end).value}, and its motor has not been fed since"
            raise Breach(Rule.POSITION, f"{text}, but {left}")
