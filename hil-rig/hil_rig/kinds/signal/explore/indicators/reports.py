"""That a signal with indicators reports what all its parts prove, and in time."""

from typing import NamedTuple

from gateway.elements.signal.design import SignalDesign
from hil_rig.kinds.signal.readings import report_time
from hil_rig.safety.explore.outcomes import JUST, Breach
from hil_rig.safety.explore.watches import Witness
from hil_rig.safety.rules import Rule


class Whole(NamedTuple):
    """An aspect with its indications, by their lamps' names."""

    aspect: str
    dark: bool
    indications: frozenset[str]

    def __str__(self) -> str:
        lamps = "".join(f", with {name}" for name in sorted(self.indications))
        return f"{self.aspect}{lamps}{', dark' * self.dark}"


class Reporting(NamedTuple):
    report: Whole | None
    proven: Whole | None
    changing: bool
    """An earlier report may stand meanwhile."""
    hidden: frozenset[str]
    """The indications that may be shown with stop, and prove without being wanted."""

    def __str__(self) -> str:
        return f"reports {self.report or 'no aspect'}"


class WholeReportWatch(Witness):
    def __init__(self, design: SignalDesign) -> None:
        self._design = design
        self._report: Whole | None = None
        self._renew_by: int | None = None

    def check(self, _: None, outputs: frozenset[str], news: Reporting | None, now: int) -> None:
        if self._renew_by is not None and now >= self._renew_by:
            raise Breach(Rule.REPORT, f"{self._report} stays reported, long after it was proven")
        if news is None:
            return
        before, self._report = self._report, news.report
        if news.report in (None, news.proven):
            self._renew_by = None
        elif not news.changing or news.report != before:
            proven = news.proven or "no aspect"
            raise Breach(Rule.REPORT, f"the signal {news}, but its parts prove {proven}")
        elif self._renew_by is None:
            self._renew_by = now + (report_time(self._design) + JUST)
        report = news.report
        at_stop = report and report.aspect == self._design.stop.name
        if report and at_stop and (hidden := news.hidden - report.indications):
            raise Breach(Rule.REPORT, f"the signal {news}, but {min(hidden)} proves")
