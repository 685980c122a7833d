"""A light signal: changes of aspect, lamp proving and fall-back.

A change goes one lamp at a time, each proven before the next, and breaks before it makes.
Yellow and green therefore never shows its green alone, neither in coming nor in going.
"""

from gateway.elements.distrust import Suspects
from gateway.elements.fault import Fault, Trouble, distrusted, io_fault
from gateway.elements.logic import Contacts, made, released
from gateway.elements.signal.containment import Containment, Cut
from gateway.elements.signal.design import Aspect, Lamp, Luminosity, SignalDesign
from gateway.elements.signal.dimming import Dimming
from gateway.elements.signal.isolator import Isolator
from gateway.elements.signal.lamp_faults import LampFaults, obeys
from gateway.frozen import frozen
from gateway.times import MS, due, earliest

SETTLE = 100 * MS
"""A lamp put out before it had proven may still flash, so its darkness counts only after this."""


@frozen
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
        self._asked = design.stop  # what the lamps that are still fed were commanded for
        self._dark = False
        self._dimming = Dimming(design)
        self._containment = Containment(design)
        self._isolator = Isolator(design.isolator, design.prove_time) if design.isolator else None
        self._contacts: Contacts = dict.fromkeys(design.inputs)
        self._io_fault = io_fault(self._contacts, ())
        self._picked: tuple[str, ...] = ()  # coils, in the order of picking
        self._beside: tuple[Lamp, ...] = ()  # fed for the sake of a stray lamp
        self._changing: tuple[Lamp, ...] = ()
        self._step_ends: int | None = None
        self._settle_ends: int | None = None
        self._picture_ends: int | None = None
        self._faults = LampFaults(design.lamps)

    @property
    def outputs(self) -> frozenset[str]:
        coils = self._picked + self._dimming.outputs
        if self._isolator and self._isolator.on:
            coils += (self._isolator.relay.coil,)
        if self._containment.dark and self.design.dark_coil:
            coils += (self.design.dark_coil,)
        return frozenset(coils)

    @property
    def luminosity(self) -> Luminosity:
        return self._dimming.level

    @property
    def suspects(self) -> Suspects:
        return self._containment.trust.suspects

    @property
    def faults(self) -> dict[str, Fault]:
        faults = {}
        if self._io_fault:
            faults["io"] = Fault(Trouble.HELD_AT_STOP, cause=self._io_fault)
        elif self._isolator and (fault := self._isolator.fault(self._contacts)):
            faults["isolator"] = fault
        if self.held is not None:
            faults["hold"] = Fault(Trouble.HELD_AT_STOP, cause=self.held)
        if self._dimming.fault:
            faults["luminosity"] = self._dimming.fault
        faults |= self._faults.faults
        if self._containment.cut is Cut.HOLDING or self._beside:
            beside = tuple(lamp.name for lamp in self._beside)
            faults["containment"] = Fault(
                Trouble.LIT_BESIDE if beside else Trouble.DARKENED, beside
            )
        if self.suspects:
            faults["trust"] = distrusted(self.suspects)
        return faults

    @property
    def wake(self) -> int | None:
        return earliest(
            self._step_ends,
            self._settle_ends,
            self._picture_ends,
            self._dimming.wake,
            self._containment.wake,
            self._isolator.wake if self._isolator else None,
        )

    def distrust(self, suspects: Suspects) -> None:
        self._containment.trust.suspects |= suspects

    def show(self, aspect: Aspect, now: int, *, dark: bool = False) -> None:
        if self.held is None and not self._io_fault:
            self.target = self._asked = aspect
            self._dark = dark and self.design.dark_coil is not None
            cut = self._containment.dark and not self._picked
            if cut and not dark and self._containment.may_try_again(aspect):
                self._await_lamps(now, settle=self.design.prove_time)  # for the dark relay to drop
        self.tick(now)

    def hold(self, cause: str | None, now: int) -> None:
        """Keep the signal lit at stop or, with None, let it be commanded again."""
        self.held = cause
        if cause is not None:
            self._forget_command()
        self.tick(now)

    def dim(self, level: Luminosity, now: int) -> None:
        self._dimming.select(level, now)
        self.tick(now)

    def sense(self, contacts: Contacts, dead_coils: frozenset[str], now: int) -> None:
        was_blind = self._io_fault is not None
        self._contacts = contacts
        self._io_fault = io_fault(contacts, dead_coils)
        self._containment.trust.sense(contacts)
        if self._io_fault:
            self._containment.blind(dark_is_dead=self.design.dark_coil in dead_coils)
        elif was_blind:
            self._await_lamps(now)  # the relays may have dropped only a moment ago
        self.tick(now)

    def link_lost(self, now: int) -> None:
        self._dimming.select(self.design.luminosity, now)
        self._forget_command()
        self.tick(now)

    def halt(self, now: int) -> None:
        self.link_lost(now)

    def tick(self, now: int) -> None:
        if self._io_fault:
            self._drop_all(now)
        else:
            self._advance(now)
        self._dimming.supervise(self._contacts, now)
        changing = self._step_ends is not None or self._being_cut()
        plain = not (changing or self._picked or self._containment.dark or self._io_fault)
        self._containment.trust.weigh(self._containment.strays, self._contacts, now, idle=plain)
        if not changing or self._io_fault or due(self._picture_ends, now):
            self.picture, self._picture_ends = self._sensed(), None
        if changing and self._picture_ends is None:
            self._picture_ends = now + 2 * self.design.prove_time

    def _go_to_stop(self) -> None:
        self.target, self._dark = self.design.stop, False

    def _forget_command(self) -> None:
        self._asked = self.design.stop
        self._go_to_stop()

    def _drop_all(self, now: int) -> None:
        self._forget_command()
        self._picked = self._beside = ()
        self._dimming.select(self.design.luminosity, now)
        self._end_step()
        if self._isolator:
            self._isolator.switch(False, now)
            self._isolator.obeys(self._contacts, now)

    def _advance(self, now: int) -> None:
        while True:
            if due(self._settle_ends, now):
                self._settle_ends = None
            if due(self._step_ends, now) or self._step_proven():
                self._end_step()
            self._follow_cuts(now)
            if not self._being_cut() and not self._containment.dark:
                self._judge_lamps(now)
            if self._work_isolator(now):
                continue
            if not self._being_cut():
                self._contain(now)
                if self._being_cut():
                    continue  # to note every lamp that the dark relay is about to hide
            if self._waits_for_cut() or not self._switch_next(now):
                return

    def _waits_for_cut(self) -> bool:
        """Lamps keep their coils until a cut has acted, or a stray green would show alone.

        But the cut may fail, so the last lamp does not wait once a lamp before it has gone out.
        """
        return self._being_cut() and all(
            made(lamp.lit, self._contacts) for lamp in self._lamps_fed()[:-1]
        )

    def _being_cut(self) -> bool:
        dropping = self._isolator is not None and self._isolator.dropping
        return dropping or self._containment.cut is Cut.TRYING

    def _follow_cuts(self, now: int) -> None:
        """Of the isolator and of the dark relay."""
        if self._isolator and not self._isolator.obeys(self._contacts, now):
            self._go_to_stop()
        if self._isolated() and self._lamps_fed():
            in_flight, self._picked = self._step_ends is not None, ()
            self._await_lamps(now, settle=SETTLE * in_flight)
        if self._containment.dark:
            self._go_to_stop()
            if self._containment.cut_has_failed(self._lamps_fed(), self._contacts, now):
                # The last lamp gets time to light again, and one on its way out keeps its own.
                late = *self._changing, *self._lamps_fed()[-1:]
                self._begin_step(tuple(x for x in self.design.lamps if x in late), now)

    def _work_isolator(self, now: int) -> bool:
        """It picks only once every lamp relay is proven down, and drops before any of them."""
        if not (isolator := self._isolator):
            return False
        clear = self.target is not self.design.stop and not self._dark
        if clear is isolator.on or (clear and not (self._isolated() and self._idle())):
            return False
        isolator.switch(clear, now)
        return True

    def _isolated(self) -> bool:
        return self._isolator is not None and self._isolator.cuts(self._contacts)

    def _idle(self) -> bool:
        return not self._picked and self._step_ends is None

    def _step_proven(self) -> bool:
        awaited = self._changing
        # The stop lamp must light before the dark relay picks, or it would seem to have gone out.
        if self._picked == self._wanted() or (self._dark and not self._picked):
            awaited += self.design.stop.lamps
        return self._settle_ends is None and all(
            obeys(lamp, self._contacts, fed=self._fed(lamp)) for lamp in awaited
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
        contacts = self._contacts
        wrong = [x for x in judged if not self._faults.judge(x, contacts, fed=self._fed(x))]
        failed = {lamp.name for lamp in wrong if self._fed(lamp)}
        if stray := [lamp for lamp in wrong if not self._fed(lamp)]:
            self._go_to_stop()
        elif self._needs(failed):
            while self.target.fallback and self._needs(self._faults.failed):
                self.target = self.target.fallback
        if any(lamp.name in failed for lamp in self.design.stop.lamps):
            # Even stop does not burn, so the supply of the other luminosity may be at fault.
            self._dimming.select(self.design.luminosity, now)
        if stray and not failed and self._lamps_fed():
            # The lit lamps show that their relays are up, and so that the stop lamp has no feed.
            self._containment.trust.distrust(x for x in stray if not x.coil and contacts[x.proof])

    def _contain(self, now: int) -> None:
        containment = self._containment
        if not containment.dark:
            strays = tuple(
                lamp
                for lamp in self.design.lamps
                if lamp.coil and not self._fed(lamp) and made(lamp.lit, self._contacts)
                if lamp not in self._changing or lamp in containment.strays
            )
            containment.follow(strays, self._contacts, now, idle=self._idle())
        self._beside = ()
        if containment.strays and not self._isolated():
            self._beside = containment.beside(self._lamps_fed(), self._asked, self._is_dead)
        if not self._picked:
            self._asked = self.target

    def _is_dead(self, lamp: Lamp) -> bool:
        return not made(lamp.lit, self._contacts) and lamp.name in self._faults.failed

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
        lamps = tuple(lamp for lamp in self.design.lamps if lamp.coil == coil)
        self._begin_step(lamps, now, settle=SETTLE * stepping)
        return True

    def _await_lamps(self, now: int, settle: int = 0) -> None:
        self._begin_step(tuple(lamp for lamp in self.design.lamps if lamp.coil), now, settle)

    def _begin_step(self, lamps: tuple[Lamp, ...], now: int, settle: int = 0) -> None:
        self._changing = lamps
        self._step_ends = now + self.design.prove_time
        if settle:
            self._settle_ends = now + min(settle, self.design.prove_time)

    def _end_step(self) -> None:
        self._changing, self._step_ends, self._settle_ends = (), None, None

    def _wanted(self) -> tuple[str, ...]:
        if self._dark and self.design.dark_coil:
            return (self.design.dark_coil,)
        lamps = self.target.lamps if not self._isolator or self._isolator.feeds else ()
        return tuple(lamp.coil for lamp in self._beside or lamps if lamp.coil)

    def _needs(self, lamps: set[str] | frozenset[str]) -> bool:
        return any(lamp.name in lamps for lamp in self.target.lamps)

    def _fed(self, lamp: Lamp) -> bool:
        return lamp.coil in self._picked if lamp.coil else not self._picked

    def _lamps_fed(self) -> tuple[Lamp, ...]:
        """Those that have a coil, in the order of picking."""
        return tuple(x for coil in self._picked for x in self.design.lamps if x.coil == coil)

    def _sensed(self) -> Picture:
        contacts = self._contacts
        if None in contacts.values():
            return Picture(None)
        lit = {lamp for lamp in self.design.lamps if not released(lamp.lit, contacts)}
        if not lit and self._dark and self._picked == self._wanted():
            return Picture(self.target, dark=True)
        aspect = next((each for each in self.design.aspects if set(each.lamps) == lit), None)
        proven = (made(lamp.lit, contacts) and self._containment.believes(lamp) for lamp in lit)
        return Picture(aspect if aspect and all(proven) else None)
