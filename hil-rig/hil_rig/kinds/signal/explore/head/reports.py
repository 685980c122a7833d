"""The invariant that a signal reports what its lamps prove, and in time."""

from gateway.elements.signal.design import SignalDesign
from hil_rig.kinds.signal.explore.head.facts import (
    SignalFacts,
    SignalNews,
    SignalReport,
    aspect_named,
)
from hil_rig.kinds.signal.readings import Lamps, Readings, report_time
from hil_rig.safety.explore.outcomes import JUST, Breach
from hil_rig.safety.explore.watches import Witness
from hil_rig.safety.rules import Rule


class ReportWatch(Witness):
    def __init__(self, design: SignalDesign, readings: Readings) -> None:
        self._design, self._readings = design, readings
        self._report_by: int | None = None

    def sensed(self, now: int) -> None:
        if self._report_by is None:
            self._report_by = now + (report_time(self._design) + JUST)

    def heeds(self, news: SignalNews) -> SignalReport | None:
        return news.report

    def check(
        self, facts: SignalFacts, outputs: frozenset[str], report: SignalReport | None, now: int
    ) -> None:
        proving = facts.proving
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
        aspect = aspect_named(self._design, report.aspect or "")
        if proving != frozenset(aspect.lamps) and not aspect.flashing:  # see `RhythmWatch`
            return "the lamps do not prove it"
        reading = self._readings.proven(aspect.lamps, aspect.flashing)
        limit = self._readings.limit(aspect)
        if reading.within(limit):
            return None
        reads = self._readings.name(reading, limit)
        return f"these lamps read {reads}: more than its name or code {aspect.code[0]:#04x} allows"
