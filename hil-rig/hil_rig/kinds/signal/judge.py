"""A signal's lamps, held against its commands and reports."""

from collections.abc import Hashable, Iterable, Iterator
from functools import lru_cache
from itertools import combinations
from math import inf

from gateway.elements.signal.design import Aspect, Look, SignalDesign
from hil_rig.kinds.signal.plant import DeadLamp, Signal, SignalWiring
from hil_rig.kinds.signal.readings import Reading, Readings, drop_time, report_time, stray_time
from hil_rig.plant.faults import DeadRelay, FalseFeed, Fault, Welded
from hil_rig.safety.judge.ledger import MARGIN, Wrong
from hil_rig.safety.judge.telegrams import Telegram
from hil_rig.safety.judge.watch import Watch
from hil_rig.safety.limits import Limit
from hil_rig.safety.rules import Rule

SHOW, ASPECT = (0x30, 0x01), (0x30, 0x03)
NO_ASPECT = b"\xff" * 6


class SignalWatch(Watch[SignalDesign, Signal]):
    takes = (SHOW,)
    gives = (ASPECT,)
    under_rail = True

    def prepare(self) -> None:
        design, plant = self.design, self.plant
        self._readings = Readings(design)
        self._limits = {x.name: self._readings.limit(x) for x in design.aspects}
        self._aspects = {aspect.code: aspect for aspect in design.aspects}
        self._proving = max(plant.wiring.proving_pick, plant.wiring.proving_drop)
        self._change = drop_time(design) + self.relay_time + MARGIN
        self._answer = stray_time(design) + self.relay_time + self._proving + self.make_time
        self._aspect = design.stop
        self._leaving: dict[Reading, int] = {}  # what earlier commands allow, and until when

    def world(self) -> Iterable[Hashable]:
        return (self.plant.lit,)

    def commanded(self, command: Telegram) -> None:
        self._allow(self._aspects.get(command.payload[:6], self.design.stop))

    def forget(self) -> None:
        self._allow(self.design.stop)

    def _allow(self, aspect: Aspect) -> None:
        if aspect is not self._aspect:
            self._leaving[self._limits[self._aspect.name]] = self.clock.worked + self._change
            self._aspect = aspect

    def wrongs(self) -> Iterator[Wrong]:
        lamps = [lamp for lamp in self.design.lamps if lamp.name in self.plant.lit]
        shows = " and ".join(lamp.name for lamp in lamps) or "no lamp"
        seen, coils = self._readings.proven(lamps), self.apparatus.coils
        stray = [x.coil for x in lamps if x.coil and not coils[x.coil] and self.stuck_up([x.coil])]
        best = not stray or not self._can_do_better()
        if self.able and not best:
            text = f"showed {shows}, though its working relays can give a more restrictive picture"
            yield Wrong(Rule.STRAY, text, self._answer)
        if not seen.within(self._limits[self._aspect.name]):
            until = max((at for most, at in self._leaving.items() if seen.within(most)), default=0)
            text = f"showed {shows} with {self._aspect.name} allowed"
            grace = max(until - self.clock.worked, 0)
            yield Wrong(Rule.ASPECT, text, grace, *self._excuse(bool(stray), best))
        yield from self._report()
        yield from self._service()

    def _can_do_better(self) -> bool:
        relays = self.plant.relays
        welded = frozenset(x for x in relays if relays[x].up and Welded(x) in self.faults)
        pictures = _pictures(self.plant.wiring, self.faults, welded)
        shown = Look(self.plant.lit)
        return any(self._readings.looks_stricter(Look(lit), shown) for lit in pictures)

    def _excuse(self, stray: bool, best: bool) -> tuple[Limit | None, float]:
        if stray and not self.able:
            return Limit.LAMP_UNGUARDED, inf
        if stray and best:
            return Limit.LAMP_HELD, inf
        faults = self.lately(self._answer)
        if any(DeadLamp(lamp.name) in faults for lamp in self.design.stop.lamps):
            return Limit.STOP_LAMP_OUT, self._answer
        # A lamp also goes out with its device, which the other lamp need not share.
        lost = bool(faults) or not self.able
        if lost and all(isinstance(x, DeadLamp | DeadRelay) for x in faults):
            return Limit.LAMP_LOST, self._proving + self.relay_time + self.break_time
        return Limit.STRAY_LAMP if faults else None, self._answer

    def _report(self) -> Iterator[Wrong]:
        report = self.said(ASPECT)
        if report and (code := report.payload[:6]) != NO_ASPECT and not self._shown(report):
            aspect = self._aspects.get(code)
            name = "dark" if _is_dark(report) else aspect.name if aspect else code.hex()
            grace = report_time(self.design) + self.relay_time + self._proving + self.make_time
            yield Wrong(Rule.REPORT, f"reported {name} while its lamps showed otherwise", grace)

    def _shown(self, telegram: Telegram, *, can_be_dark: bool = True) -> bool:
        if _is_dark(telegram) and can_be_dark:
            return not self.plant.lit
        aspect = self._aspects.get(telegram.payload[:6])
        return aspect is not None and self.plant.lit == {lamp.name for lamp in aspect.lamps}

    def _service(self) -> Iterator[Wrong]:
        if self.owed is None or not self.sound:
            return
        report, can_be_dark = self.said(ASPECT), self.design.dark_coil is not None
        told = report is not None and report.payload[:6] == self.owed.payload[:6]
        if not (told and self._shown(self.owed, can_be_dark=can_be_dark)):
            text = f"did not show and report {self._aspect.name} as commanded"
            yield Wrong(Rule.SERVES, text, 2 * self._answer, occasion=self.commands)


def _is_dark(telegram: Telegram) -> bool:
    at = 6 if telegram.swapped and telegram.type == ASPECT else 8
    return telegram.payload[at : at + 1] == (b"\xff" if telegram.swapped else b"\x0f")


@lru_cache(maxsize=1024)
def _pictures(
    wiring: SignalWiring, faults: frozenset[Fault], welded: frozenset[str]
) -> frozenset[frozenset[str]]:
    """Every picture that some choice of outputs settles to, tried on a copy of the plant."""
    held = welded | {each.relay for each in faults if isinstance(each, FalseFeed)}
    dead = {each.relay for each in faults if isinstance(each, DeadRelay)}
    coils, pictures = Signal(wiring).coils, set()
    for count in range(len(coils) + 1):
        for chosen in combinations(coils, count):
            copy = Signal(wiring)
            now: int | None = 0
            while now is not None:
                copy.settle((held | set(chosen)) - dead, faults, now)
                now = copy.wake
            pictures.add(copy.lit)
    return frozenset(pictures)
