"""The invariant that a stray lamp forces the most restrictive picture.

A lamp is stray if it proves with its coil off, and has had its time to go out. It must be taken to
burn, unless the stop lamp burns beside it or the signal has caught a contact lying. With a shared
proving relay nothing can tell, and no lamp may be fed beside it.
"""

from gateway.elements.signal.design import Aspect, Lamp, SignalDesign
from gateway.times import spoken
from hil_rig.kinds.signal.explore.head.facts import SignalFacts, SignalNews, names, worked
from hil_rig.kinds.signal.explore.head.lamps import LampMotion
from hil_rig.kinds.signal.readings import Lamps, Reading, Readings, stray_time
from hil_rig.safety.explore.outcomes import JUST, Breach
from hil_rig.safety.explore.watches import Witness
from hil_rig.safety.rules import Rule


class StrayWatch(Witness):
    def __init__(self, design: SignalDesign, readings: Readings) -> None:
        self._design, self._readings = design, readings
        self._lamps = LampMotion(design)
        self._doubts = False
        self._tried = False  # the dark relay, on these stray lamps
        self._strays: Lamps = frozenset()
        self._cut: Reading | None = None  # what the dark relay is keeping from the driver
        self._act_by: int | None = None

    def show(self, aspect: Aspect, now: int, *, dark: bool) -> None:
        if self._cut and self._cut.within(self._readings.limit(aspect)):
            self._cut = None

    allow = show

    def heeds(self, news: SignalNews) -> bool:
        """An isolator must drop whatever is in doubt."""
        return news.doubts and bool(self._design.dark_coil or not self._design.isolator)

    def check(
        self, facts: SignalFacts, outputs: frozenset[str], doubts: bool | None, now: int
    ) -> None:
        before = self._lamps.fed
        unfed = self._lamps.follow(facts, outputs, now)
        self._doubts = bool(unfed) and (self._doubts if doubts is None else doubts)
        if facts.cut_off or facts.proving is None:
            self._strays, self._act_by = frozenset(), None
            if facts.dark_is_dead:
                self._cut = None
        else:
            strays, design = unfed.difference(self._lamps.going), self._design
            if strays and design.head_proof and (picked := self._lamps.fed - before):
                text = f"{names(design, picked)} is picked with the relay of"
                raise Breach(Rule.STRAY, f"{text} {names(design, strays)} up unfed")
            self._check(strays, facts.proving, outputs, now)

    def _check(self, strays: Lamps, proving: Lamps, outputs: frozenset[str], now: int) -> None:
        design, fed = self._design, self._lamps.fed
        dark = design.dark_coil in outputs
        certain = not self._doubts and _certain(design, strays, proving)
        if self._cut and not dark and not proving:
            raise Breach(Rule.STRAY, f"{design.dark_coil} drops, and the stray lamp can burn again")
        if not dark or (proving and not self._strays):
            self._cut = None
        elif certain and self._strays != strays and not self._tried:
            self._cut = self._readings.fed(strays)
        self._tried = dark or (self._tried and bool(proving - fed))
        lapse = self._lapse(strays, fed, outputs, certain=certain)
        if not lapse or strays != self._strays:
            self._act_by = None
        self._strays = strays
        if lapse and self._act_by is None:
            self._act_by = now + (stray_time(design) + JUST)
        elif self._act_by is not None and now >= self._act_by:
            late = f"still after {spoken(stray_time(design))}"
            raise Breach(Rule.STRAY, f"{names(design, strays)} proves unfed, and {lapse}, {late}")

    def _lapse(
        self, strays: Lamps, fed: Lamps, outputs: frozenset[str], *, certain: bool
    ) -> str | None:
        """What would make the picture more restrictive, and has not been done."""
        design, read = self._design, self._readings.fed
        if not strays or design.dark_coil in outputs:
            return None
        if design.isolator:
            return "the isolator is fed" if design.isolator.coil in outputs else None
        if fed and not helps(design, self._readings, fed, strays):
            return f"{names(design, fed)} is fed beside it"
        if not certain:
            return None
        if design.dark_coil and not self._tried:
            return f"{design.dark_coil} is not picked"
        if read(strays | fed) != read(strays) or not _witnesses(design, strays):
            return None
        stricter = (
            lamp.name
            for lamp in design.lamps
            if lamp.coil and self._readings.stricter(strays | {lamp}, strays)
        )
        return next((f"{name} is not lit beside it" for name in stricter), None)


def helps(design: SignalDesign, readings: Readings, fed: Lamps, strays: Lamps) -> bool:
    """Whether lamps that are fed beside the stray ones leave the picture no worse."""
    known = bool(strays) and not (design.head_proof and fed)
    return known and readings.fed(strays | fed).within(readings.fed(strays))


def check_drop(
    design: SignalDesign,
    readings: Readings,
    strays: Lamps,
    proving: Lamps,
    before: Lamps,
    after: Lamps,
) -> None:
    """The commanded lamps were lit, and one of them is put out, with nothing else to cut them."""
    sure = _certain(design, strays, proving) and not design.head_proof
    if sure and readings.stricter(strays | before, strays | after):
        text = f"{names(design, before - after)} is put out beside a stray {names(design, strays)}"
        raise Breach(Rule.STRAY, f"{text}, which makes the picture less restrictive")


def _certain(design: SignalDesign, strays: Lamps, proving: Lamps) -> bool:
    """Whether the stray lamps are an aspect, and must be taken to burn unless they are doubted."""
    if not strays <= proving or proving.intersection(_witnesses(design, strays)):
        return False
    return strays in map(worked, design.aspects[1:])


def _witnesses(design: SignalDesign, strays: Lamps) -> list[Lamp]:
    """The stop lamps that would be out if the relays of these were up, and could show it."""
    cut = [lamp for lamp in design.stop.lamps if any(map(lamp.is_cut_by, strays))]
    return [] if design.head_proof else cut
