"""A signal's lamps, as a driver sees them over time, held against its commands and reports."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import astuple
from functools import lru_cache
from itertools import combinations
from math import inf

from gateway.elements.signal.design import Indicator, Lamp, Look, SignalDesign
from hil_rig.kinds.signal.displays import Display
from hil_rig.kinds.signal.permits import Permits
from hil_rig.kinds.signal.plant import BurntMain, DeadLamp, Signal, SignalWiring
from hil_rig.kinds.signal.readings import (
    STOP,
    Reading,
    Readings,
    drop_time,
    report_time,
    stray_time,
)
from hil_rig.plant import faults as f
from hil_rig.safety.judge.ledger import MARGIN, Wrong
from hil_rig.safety.judge.telegrams import Telegram
from hil_rig.safety.judge.watch import Watch
from hil_rig.safety.limits import Limit
from hil_rig.safety.rules import Rule

SHOW, ASPECT = (0x30, 0x01), (0x30, 0x03)
NO_ASPECT = b"\xff" * 6

Excuse = tuple[Limit | None, float]


class SignalWatch(Watch[SignalDesign, Signal]):
    takes = (SHOW,)
    gives = (ASPECT,)
    under_rail = True

    def prepare(self) -> None:
        design, wiring = self.design, self.plant.wiring
        self._readings = Readings(design)
        self._permits = Permits(design, self._readings, self.clock)
        release = wiring.head_release if wiring.head_proof else 0
        self._proving = max(wiring.proving_pick, wiring.proving_drop, release)
        self._change = drop_time(design) + self.relay_time + MARGIN
        self._sensed = self.relay_time + self._proving
        self._answer = stray_time(design) + wiring.stop_delay + self._sensed + self.make_time
        rhythm = wiring.rhythm
        self._flash = rhythm.longest(lit=True) + rhythm.longest(lit=False) if rhythm else 0
        """For a driver to see that a lamp has begun to flash, or has stopped."""
        self._beside, self._dark_phase = self.plant.indications, False
        self._serve_by = self._upsets = 0
        self._served_at = inf
        self._unproven_stop: set[Lamp] = set()  # have been dead, and have not proven since
        contacts = [each.contact.name for each in wiring.filaments]
        self._harmless = {
            *(BurntMain(lamp.name) for lamp in design.every_lamp),
            *(kind(x) for x in contacts for kind in (f.OpenContact, f.ShortedContact, f.Bounce)),
        }
        """The faults of the filaments' watch, which excuse nothing."""

    @property
    def _look(self) -> Look:
        return Look(*self.plant.sight.look)

    def world(self) -> Iterable[Hashable]:
        return self.plant.lit, self.plant.sight.wake

    def lately(self, within: float) -> set[f.Fault]:
        return super().lately(within) - self._harmless

    def commanded(self, command: Telegram) -> None:
        display = Display.coded(self.design, command.payload[:6])
        obeyed = display if display and display.may_be_commanded else Display(self.design.stop)
        self._permits.allow(obeyed)
        self._served_at = inf
        turns = 3 if self.design.indicators else 2
        self._serve_by = self.clock.worked + turns * self._answer + self._flash

    def forget(self) -> None:
        self._permits.allow(Display(self.design.stop))

    def upset(self) -> None:
        super().upset()
        self._upsets += 1

    def wrongs(self) -> Iterator[Wrong]:
        for lamp in self.design.stop.lamps:
            if DeadLamp(lamp.name) in self.faults:
                self._unproven_stop.add(lamp)
            elif lamp in self._unproven_stop and self.counts_as_made(lamp.proof):
                self._unproven_stop.remove(lamp)
        yield from self._head()
        for indicator in self.design.indicators:
            yield from self._indicator(indicator)
        yield from self._report()
        yield from self._service()

    def _head(self) -> Iterator[Wrong]:
        sight, permits = self.plant.sight, self._permits
        look, stray = self._look, self._strays(self.design.lamps)
        # The last flash is read with all that burned beside it: none can yet tell it is the last.
        was_dark, self._dark_phase = self._dark_phase, not look.flashing <= self.plant.lit
        if not look.flashing or (was_dark and not self._dark_phase):
            self._beside = frozenset()
        lit = self._beside = self._beside | self.plant.indications
        best = not stray or not self._can_do_better()
        if self.able and not best:
            text = "though its working relays can give a more restrictive picture"
            yield Wrong(Rule.STRAY, f"showed {self._picture()}, {text}", self._answer)
        if (since := permits.head(self._read(look, sight.undecided), lit)) is None:
            return
        grace = self._change + self._flash * bool(look.flashing) - since
        if not self.settled and (rhythm := self.plant.wiring.rhythm):
            # A flash lasts for as long as a stall does, and is then timed afresh.
            since = permits.head(self._read(look, look.lamps & rhythm.lamps), lit)
            if since is None or since <= self._change:
                grace = max(grace, rhythm.lit + self._change)
        text = f"showed {self._picture()} with {permits.order} allowed"
        yield Wrong(Rule.ASPECT, text, max(grace, 0), *self._excuse(stray, best))

    def _indicator(self, indicator: Indicator) -> Iterator[Wrong]:
        lamps = [x.lamp for x in indicator.indications if x.lamp.name in self.plant.lit]
        if not lamps:
            return
        look, order = self._look, self._permits.order
        at_stop = self._read(look)[0] == STOP
        if self.able and self._strays(lamps) and not at_stop:
            yield Wrong(Rule.STRAY, f"stayed clear beside a stray {indicator.name}", self._answer)
        excuse = self._excuse(stray=False, best=False)
        if self._strays(lamps):
            excuse = (Limit.INDICATION_HELD, inf) if at_stop else (Limit.STRAY_LAMP, self._answer)
        # One that the head needs goes out after the head has, and any other at once.
        lingers = self._answer if indicator.fallback else self.relay_time + MARGIN
        for lamp in lamps:
            if (since := self._permits.indication(lamp.name)) is not None:
                text = f"showed {lamp.name} with {order} allowed"
                yield Wrong(Rule.ASPECT, text, max(lingers - since, 0), *excuse)
        if len(lamps) > 1:
            text = f"showed {' and '.join(lamp.name for lamp in lamps)} together"
            yield Wrong(Rule.ASPECT, text, self.relay_time + MARGIN, *excuse)
        looks = (aspect.look for aspect in indicator.aspects)
        belongs = any(x.lamps - x.flashing <= look.lamps <= x.lamps for x in looks)
        if not (indicator.fallback or belongs):
            fed = all(self.apparatus.coils[lamp.name] for lamp in lamps)
            text = f"showed {self._picture()}, which do not belong together"
            yield Wrong(Rule.ASPECT, text, 0 if fed else self.relay_time + MARGIN, *excuse)

    def _read(self, look: Look, undecided: frozenset[str] = frozenset()) -> list[Reading]:
        """Lamps that have only just lit may yet flash, if the type knows such a picture."""
        looks = [look]
        if undecided:
            flashing = Look(look.lamps, look.flashing | undecided)
            looks += [flashing] * any(flashing in x.looks for x in self.design.readings)
        lamps = self.design.lamps
        return [
            self._readings.proven(*([x for x in lamps if x.name in names] for names in each))
            for each in looks
        ]

    def _picture(self) -> str:
        look = self._look
        seen = (x.name for x in self.design.every_lamp if x.name in look.lamps | self.plant.lit)
        return " and ".join("flashing " * (x in look.flashing) + x for x in seen) or "no lamp"

    def _strays(self, lamps: Iterable[Lamp]) -> bool:
        coils = (x.coil for x in lamps if x.coil and x.name in self.plant.lit)
        return any(not self.apparatus.coils[x] and self.stuck_up([x]) for x in coils)

    def _can_do_better(self) -> bool:
        relays = self.plant.relays
        welded = frozenset(x for x in relays if relays[x].up and f.Welded(x) in self.faults)
        pictures = _pictures(self.plant.wiring, self.faults - self._harmless, welded)
        return any(self._readings.looks_stricter(x, self._look) for x in pictures)

    def _excuse(self, stray: bool, best: bool) -> Excuse:
        if stray and not self.able:
            return Limit.LAMP_UNGUARDED, inf
        if stray and best:
            return Limit.LAMP_HELD, inf
        design, faults = self.design, self.lately(self._answer)
        leads = any(lamp.name in self.plant.lit for lamp in self._readings.beside_stop)
        if leads and any(DeadLamp(lamp.name) in faults for lamp in design.stop.lamps):
            return Limit.STOP_LAMP_OUT, self._answer
        shorted = [x for x in design.lamps if x.coil and f.ShortedContact(x.proof) in faults]
        if self._unproven_stop and shorted and not design.head_proof:
            fed = [x for x in design.lamps if x.coil and self.apparatus.coils[x.coil]]
            if fed and self._readings.looks_stricter(Look.of(fed + shorted), Look.of(shorted)):
                return Limit.STOP_LAMP_UNSEEN, inf
        if design.flasher and f.DeadRelay(design.flasher) in faults:
            return Limit.FLASH_STUCK, self._answer
        # A lamp also goes out with its device, which the other lamp need not share.
        lost = bool(faults) or not self.able
        if lost and all(isinstance(x, DeadLamp | f.DeadRelay) for x in faults):
            # Without an indication the whole head must go down, which takes its lamps in turn.
            of_indicator = {x.name for x in design.every_lamp if x not in design.lamps}
            turns = drop_time(design) * any(of_indicator.intersection(astuple(x)) for x in faults)
            return Limit.LAMP_LOST, self._sensed + self.break_time + turns
        return Limit.STRAY_LAMP if faults else None, self._answer

    def _report(self) -> Iterator[Wrong]:
        report = self.said(ASPECT)
        if report and (code := report.payload[:6]) != NO_ASPECT and not self._shown(report):
            display = Display.coded(self.design, code)
            text = f"reported {'dark' if _is_dark(report) else display or code.hex()}"
            grace, occasion = report_time(self.design) + self._sensed + self.make_time, 0
            rhythm = self.plant.wiring.rhythm
            if display and rhythm and display.aspect.look.lamps & rhythm.lamps:
                grace, occasion = grace + self._flash, self._upsets  # a stall breaks the rhythm
            text += " while its lamps showed otherwise"
            yield Wrong(Rule.REPORT, text, grace, occasion=occasion)

    def _shown(self, telegram: Telegram, *, can_be_dark: bool = True) -> bool:
        if _is_dark(telegram) and can_be_dark:
            return not self.plant.lit
        display, seen = Display.coded(self.design, telegram.payload[:6]), self._look
        return bool(
            display and (display.aspect.look, display.lamps) == (seen, self.plant.indications)
        )

    def _service(self) -> Iterator[Wrong]:
        if self.owed is None or not self.sound:
            return
        report, can_be_dark = self.said(ASPECT), self.design.dark_coil is not None
        told = report is not None and report.payload[:6] == self.owed.payload[:6]
        now = self.clock.worked
        if told and self._shown(self.owed, can_be_dark=can_be_dark):
            self._served_at = min(self._served_at, now)
            return
        # Timed from the command, so that a report which comes and goes is no service.
        if now - self._served_at > report_time(self.design):  # too long to be left from before
            self._serve_by = now
        self._served_at = inf
        text = f"did not show and report {self._permits.order} as commanded"
        yield Wrong(Rule.SERVES, text, max(self._serve_by - now, 0), occasion=self.commands)


def _is_dark(telegram: Telegram) -> bool:
    at = 6 if telegram.swapped and telegram.type == ASPECT else 8
    return telegram.payload[at : at + 1] == (b"\xff" if telegram.swapped else b"\x0f")


@lru_cache(maxsize=1024)
def _pictures(
    wiring: SignalWiring, faults: frozenset[f.Fault], welded: frozenset[str]
) -> frozenset[Look]:
    """Every picture of the head that some choice of outputs settles to, on a copy of the plant.

    A shared proving relay cannot tell a stray lamp from a lying contact, so no lamp is tried there.
    """
    held = welded | {each.relay for each in faults if isinstance(each, f.FalseFeed)}
    dead = {each.relay for each in faults if isinstance(each, f.DeadRelay)}
    lamps = (lamp.relay for lamp in wiring.lamps if not wiring.head_proof)
    coils, pictures = [x.coil for x in (*lamps, wiring.isolator, wiring.dark) if x], set()
    for count in range(len(coils) + 1):
        for chosen in combinations(coils, count):
            copy = Signal(wiring)
            now: int | None = 0
            while now is not None:
                copy.settle((held | set(chosen)) - dead, faults, now)
                now = copy.wake
            pictures.add(Look(*copy.sight.look))
    return frozenset(pictures)
