"""That a flashing aspect is reported only while both its phases prove, and never as steady."""

from gateway.elements.signal.design import Aspect, SignalDesign
from hil_rig.kinds.signal.explore.head.commanded import Commanded
from hil_rig.kinds.signal.explore.head.facts import (
    SignalFacts,
    SignalNews,
    SignalReport,
    aspect_named,
    fed_lamps,
    worked,
)
from hil_rig.kinds.signal.explore.head.pictures import HeadReadings
from hil_rig.kinds.signal.readings import Lamps, report_time
from hil_rig.safety.explore.outcomes import JUST, Breach
from hil_rig.safety.rules import Rule

_BOTH = 2


class RhythmWatch(Commanded):
    def __init__(self, design: SignalDesign, readings: HeadReadings) -> None:
        super().__init__(design, readings)
        self._lit: Lamps = frozenset()  # the lamps that are fed, and not cut by a flasher
        self._aspect: Aspect | None = None  # from its first dark phase on
        self._proven = 0  # how many phases in a row were proven when they ended
        self._phase_ends: int | None = None  # at the earliest, and then at the latest
        self._may_end = False
        self._steadied: Aspect | None = None  # reported, under a command that allows flashing
        self._standing = False  # a flashing aspect's report
        self._renew_by: int | None = None
        self._last_flash_ends: int | None = None  # its coil has dropped, and it still proves

    def show(self, aspect: Aspect, now: int, *, dark: bool) -> None:
        self._order, self._steadied = aspect, None

    def sensed(self, now: int) -> None:
        if self._may_end and self._design.head_proof:  # it is believed only once the relays rest
            self._phase_ends = now + (self._design.flash_lit + self._design.prove_time + JUST)

    def heeds(self, news: SignalNews) -> SignalReport | None:
        return news.report

    def check(
        self, facts: SignalFacts, outputs: frozenset[str], report: SignalReport | None, now: int
    ) -> None:
        self._lapse(facts.cut_off)
        proving = facts.proving or frozenset()
        self._check_last_flash(fed_lamps(self._design, outputs), proving, report, now)
        self._follow(outputs, proving, now)
        aspect, steadied = self._aspect, self._steadied
        if aspect and steadied and self._proven == _BOTH and worked(aspect) == worked(steadied):
            text = f"{steadied.name} was reported, but the lamps flash on for {aspect.name}"
            raise Breach(Rule.REPORT, text)
        both = aspect and self._proven + self._proves(aspect, proving) >= _BOTH
        if report is not None:
            self._note(report, aspect if both else None)
        if both or not self._standing:
            self._renew_by = None
        elif self._renew_by is None:
            self._renew_by = now + (report_time(self._design) + JUST)
        elif now >= self._renew_by:
            raise Breach(Rule.REPORT, "a flashing aspect stays reported, but no longer flashes")

    def _check_last_flash(
        self, fed: Lamps, proving: Lamps, report: SignalReport | None, now: int
    ) -> None:
        """Whatever ends the flashing, the flash that it cuts short is no steady aspect."""
        going = (proving & self._readings.flashed) - fed
        if self._aspect and (going & self._lit).intersection(self._aspect.flashing):
            self._last_flash_ends = now + (self._design.prove_time - JUST)
        if not going or (self._last_flash_ends is not None and now >= self._last_flash_ends):
            self._last_flash_ends = None
        if self._last_flash_ends is not None and report and report.aspect and not report.dark:
            said = aspect_named(self._design, report.aspect)
            if not said.flashing and going <= worked(said):
                raise Breach(Rule.REPORT, f"the signal {report} for a flash that is going out")

    def _note(self, report: SignalReport, proven: Aspect | None) -> None:
        said = None
        if report.aspect and not report.dark:
            said = aspect_named(self._design, report.aspect)
        self._standing = bool(said and said.flashing)
        if self._standing and said is not proven:
            raise Breach(Rule.REPORT, f"the signal {report}, but both phases have not proven")
        if said and not said.flashing and worked(said) in map(worked, self._may_flash()):
            self._steadied = said
            self._begin(None)

    def _follow(self, outputs: frozenset[str], proving: Lamps, now: int) -> None:
        design, fed = self._design, fed_lamps(self._design, outputs)
        lit = fed - self._readings.flashed if design.flasher in outputs else fed
        allowed = self._may_flash()
        if not allowed:
            self._steadied = None
        if self._phase_ends is not None and now >= self._phase_ends:
            if self._may_end:
                self._begin(None)
            else:
                self._may_end, self._phase_ends = True, now + (design.prove_time + 2 * JUST)
        if lit != self._lit:
            # With a flasher the coils stay on, and without one they are all there is.
            among = (x for x in allowed if not design.flasher or fed == worked(x))
            phases = {lit, self._lit}
            aspect = next((x for x in among if phases == {worked(x), _steady(x)}), None)
            in_time = self._may_end if aspect is self._aspect else lit < self._lit
            proven = aspect is not None and in_time and self._proves(aspect, proving)
            before = self._proven if aspect is self._aspect else 0
            self._begin(aspect if proven else None)
            if aspect and proven:
                self._proven = min(before + 1, _BOTH)
                # A short flash misleads nobody, but with a short gap the lamp would look steady.
                self._may_end = lit == worked(aspect)
                latest = design.flash_lit + design.prove_time + JUST
                self._phase_ends = now + (latest if self._may_end else design.flash_dark - JUST)
        self._lit = lit
        if self._aspect and (self._aspect not in allowed or not self._keeps(self._aspect, fed)):
            self._begin(None)

    def _keeps(self, aspect: Aspect, fed: Lamps) -> bool:
        return fed == worked(aspect) or not self._design.flasher

    def _begin(self, aspect: Aspect | None) -> None:
        self._aspect, self._proven, self._phase_ends, self._may_end = aspect, 0, None, False

    def _proves(self, aspect: Aspect, proving: Lamps) -> bool:
        """The present phase. Without a flasher, the stop lamp may light between the flashes."""
        if self._lit == worked(aspect):
            return proving == frozenset(aspect.lamps)
        if not self._design.flasher:
            proving = frozenset(x for x in proving if x.coil or x in aspect.lamps)
        return proving == frozenset(aspect.lamps).difference(aspect.flashing)


def _steady(aspect: Aspect) -> Lamps:
    return worked(aspect).difference(aspect.flashing)
