"""A light signal: changes of aspect, lamp proving and fall-back.

A change goes one lamp at a time, each proven before the next, and breaks before it makes.
Yellow and green therefore never shows its green alone, neither in coming nor in going.
"""

from dataclasses import dataclass

from gateway.elements.dimming import Dimming
from gateway.elements.element import io_fault
from gateway.elements.logic import Contacts
from gateway.elements.signal_design import Aspect, Lamp, Luminosity, SignalDesign
from gateway.times import MS, due, earliest

SETTLE = 100 * MS
"""A lamp put out before it had proven may still flash, so its darkness counts only after this."""


@dataclass(frozen=True, slots=True)
class Picture:
    aspect: Aspect | None
    """None if the lamps form no aspect, or cannot be read."""
    dark: bool = False


class Signal:
    def __init__(self, design: SignalDesign) -> None:
        self.design = design
        self.picture = Picture(None)
        """What the lamps prove. It waits for a change to end, but at most twice `prove_time`."""
        self.target = design.stop
        """The commanded aspect, or the one that has taken its place."""
        self.held: str | None = None
        """Why the cabinet holds the signal at stop, if it does."""
        self._dark = False
        self._dimming = Dimming(design)
        self._contacts: Contacts = dict.fromkeys(design.inputs)
        self._io_fault = io_fault(self._contacts, ())
        self._picked: tuple[str, ...] = ()  # coils, in the order of picking
        self._changing: tuple[Lamp, ...] = ()
        self._step_ends: int | None = None
        self._settle_ends: int | None = None
        self._picture_ends: int | None = None
        self._failed: frozenset[str] = frozenset()  # lamps, until each next proves lit
        self._stray: frozenset[str] = frozenset()  # lamps, until each next proves dark

    @property
    def outputs(self) -> frozenset[str]:
        return frozenset(self._picked + self._dimming.outputs)

    @property
    def luminosity(self) -> Luminosity:
        return self._dimming.level

    @property
    def alarms(self) -> dict[str, str]:
        alarms = {}
        if self._io_fault:
            alarms["io"] = f"held at stop: {self._io_fault}"
        if self.held is not None:
            alarms["hold"] = f"held at stop: {self.held}"
        if self._dimming.fault:
            alarms["luminosity"] = self._dimming.fault
        for lamp in self.design.lamps:
            if lamp.name in self._failed:
                alarms[f"{lamp.name} failed"] = f"{lamp.name} lamp failed ({lamp.proof} open)"
            if lamp.name in self._stray:
                alarms[f"{lamp.name} stray"] = (
                    f"{lamp.name} lamp proved when it should be dark ({lamp.proof} made)"
                )
        return alarms

    @property
    def wake(self) -> int | None:
        return earliest(self._step_ends, self._settle_ends, self._picture_ends, self._dimming.wake)

    def show(self, aspect: Aspect, now: int, *, dark: bool = False) -> None:
        if self.held is None:
            self.target = aspect
            self._dark = dark and self.design.dark_coil is not None
        self.tick(now)

    def hold(self, cause: str | None, now: int) -> None:
        """Keep the signal lit at stop or, with None, let it be commanded again."""
        self.held = cause
        if cause is not None:
            self.target, self._dark = self.design.stop, False
        self.tick(now)

    def dim(self, level: Luminosity, now: int) -> None:
        self._dimming.select(level, now)
        self.tick(now)

    def sense(self, contacts: Contacts, dead_coils: frozenset[str], now: int) -> None:
        was_blind = self._io_fault is not None
        self._contacts = contacts
        self._io_fault = io_fault(contacts, dead_coils)
        if was_blind:
            # The relays may have dropped only a moment ago.
            self._begin_step(tuple(lamp for lamp in self.design.lamps if lamp.coil), now)
        self.tick(now)

    def link_lost(self, now: int) -> None:
        self._dimming.select(self.design.luminosity, now)
        self.show(self.design.stop, now)

    def halt(self, now: int) -> None:
        self.link_lost(now)

    def tick(self, now: int) -> None:
        if self._io_fault:
            self._drop_all(now)
        else:
            self._advance(now)
        self._dimming.supervise(self._contacts, now)
        if self._step_ends is None or due(self._picture_ends, now):
            self.picture, self._picture_ends = self._sensed(), None
        if self._step_ends is not None and self._picture_ends is None:
            self._picture_ends = now + 2 * self.design.prove_time

    def _drop_all(self, now: int) -> None:
        self.target, self._dark, self._picked = self.design.stop, False, ()
        self._dimming.select(self.design.luminosity, now)
        self._end_step()

    def _advance(self, now: int) -> None:
        while True:
            if due(self._settle_ends, now):
                self._settle_ends = None
            if due(self._step_ends, now) or self._step_proven():
                self._end_step()
            self._judge_lamps(now)
            if not self._switch_next(now):
                return

    def _step_proven(self) -> bool:
        awaited = self._changing
        if self._picked == self._wanted():
            awaited += self.design.stop.lamps
        return self._settle_ends is None and all(
            self._lit(lamp) is self._fed(lamp) for lamp in awaited
        )

    def _judge_lamps(self, now: int) -> None:
        """Hold each lamp that is not changing against its feed, and give way to any fault."""
        steady = [
            lamp
            for lamp in self.design.lamps
            if self._step_ends is None or (lamp.coil and lamp not in self._changing)
        ]
        # Between two steps the stop lamp comes and goes as the back contacts let it.
        judged = [lamp for lamp in steady if lamp.coil or self._picked == self._wanted()]
        fed = {lamp.name for lamp in judged if self._fed(lamp)}
        unfed = {lamp.name for lamp in judged} - fed
        lit = {lamp.name for lamp in judged if self._lit(lamp)}
        failed, stray = fed - lit, unfed & lit
        self._failed = self._failed - fed | failed
        self._stray = self._stray - unfed | stray
        if stray:
            self.target, self._dark = self.design.stop, False
        elif self._needs(failed):
            while self.target.fallback and self._needs(self._failed):
                self.target = self.target.fallback
        if any(lamp.name in failed for lamp in self.design.stop.lamps):
            # Even stop does not burn, so the supply of the other luminosity may be at fault.
            self._dimming.select(self.design.luminosity, now)

    def _switch_next(self, now: int) -> bool:
        """Switch one coil towards the target, if the last step allows it."""
        wanted, stepping = self._wanted(), self._step_ends is not None
        if self._picked != wanted[: len(self._picked)]:
            coil = self._picked[-1]
            # Dropping waits for the lamp dropped before, but never for a lamp to light.
            if stepping and any(lamp.coil not in self._picked for lamp in self._changing):
                return False
            self._picked = self._picked[:-1]
        elif self._picked != wanted and not stepping:
            coil = wanted[len(self._picked)]
            self._picked += (coil,)
        else:
            return False
        self._begin_step(tuple(lamp for lamp in self.design.lamps if lamp.coil == coil), now)
        if stepping:
            self._settle_ends = now + min(SETTLE, self.design.prove_time)
        return True

    def _begin_step(self, lamps: tuple[Lamp, ...], now: int) -> None:
        self._changing = lamps
        self._step_ends = now + self.design.prove_time

    def _end_step(self) -> None:
        self._changing, self._step_ends, self._settle_ends = (), None, None

    def _wanted(self) -> tuple[str, ...]:
        if self._dark and self.design.dark_coil:
            return (self.design.dark_coil,)
        return tuple(lamp.coil for lamp in self.target.lamps if lamp.coil)

    def _needs(self, lamps: set[str] | frozenset[str]) -> bool:
        return any(lamp.name in lamps for lamp in self.target.lamps)

    def _fed(self, lamp: Lamp) -> bool:
        return lamp.coil in self._picked if lamp.coil else not self._picked

    def _lit(self, lamp: Lamp) -> bool:
        return self._contacts[lamp.proof] is True

    def _sensed(self) -> Picture:
        if None in self._contacts.values():
            return Picture(None)
        lit = {lamp for lamp in self.design.lamps if self._lit(lamp)}
        if not lit and self._dark and self._picked == self._wanted():
            return Picture(self.target, dark=True)
        return Picture(next((each for each in self.design.aspects if set(each.lamps) == lit), None))
