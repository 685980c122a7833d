"""A signal's head: changes of aspect, lamp proving and fall-back.

A change goes one lamp at a time, each proven before the next, and breaks before it makes.
Yellow and green therefore never shows its green alone, neither in coming nor in going.
"""

from gateway.elements.distrust import Suspects
from gateway.elements.fault import Fault, Trouble, astray, distrusted, io_fault, metered
from gateway.elements.logic import Contacts
from gateway.elements.signal.design import Aspect, Lamp, Luminosity, SignalDesign
from gateway.elements.signal.head.containment import Containment, Cut
from gateway.elements.signal.head.dimming import Dimming
from gateway.elements.signal.head.flashing import Flashing, Repeater
from gateway.elements.signal.head.isolator import Isolator
from gateway.elements.signal.head.proving import OwnProofs, SharedProof
from gateway.elements.signal.picture import NO_PICTURE, Picture
from gateway.elements.signal.step import SETTLE, Step
from gateway.times import due, earliest

Lit = frozenset[Lamp]


class Head:
    def __init__(self, design: SignalDesign) -> None:
        self.design = design
        self.picture = NO_PICTURE
        """What the lamps prove. It waits for a change to end, but at most twice `prove_time`."""
        self.target = design.stop
        """The commanded aspect, or the one that has taken its place."""
        self.held: str | None = None
        """Why the cabinet holds the signal at stop, if it does."""
        self._asked = design.stop  # what the lamps that are still fed were commanded for
        self.dark = False
        """Whether it is commanded dark, and has not given that up."""
        self._dimming = Dimming(design)
        self._containment = Containment(design)
        self._isolator = Isolator(design.isolator, design.prove_time) if design.isolator else None
        self._proofs = SharedProof(design) if design.head_proof else OwnProofs(design)
        self._flashing = Flashing(design) if design.flashed else None
        self._repeater = Repeater(design) if design.repeated else None
        self.contacts: Contacts = dict.fromkeys(design.inputs)
        self._io_fault = io_fault(self.contacts, ())
        self._flash_fault: Fault | None = None  # until a dark phase next proves
        self._picked: tuple[str, ...] = ()  # coils, in the order of picking
        self._beside: tuple[Lamp, ...] = ()  # fed for the sake of a stray lamp
        self._step = Step(design.prove_time)
        self._picture_ends: int | None = None

    @property
    def outputs(self) -> frozenset[str]:
        coils = self._flashing.outputs(self._picked) if self._flashing else self._picked
        coils += self._dimming.outputs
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
        elif self._isolator and (fault := self._isolator.fault(self.contacts)):
            faults["isolator"] = fault
        if self.held is not None:
            faults["hold"] = Fault(Trouble.HELD_AT_STOP, cause=self.held)
        if self._dimming.fault:
            faults["luminosity"] = self._dimming.fault
        if self._flash_fault:
            faults["flashing"] = self._flash_fault
        faults |= self._proofs.faults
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
            self._step.wake,
            self._picture_ends,
            self._dimming.wake,
            self._containment.wake,
            self._proofs.wake,
            self._isolator.wake if self._isolator else None,
            self._flashing.wake if self._flashing else None,
            self._repeater.wake if self._repeater else None,
        )

    @property
    def blind(self) -> bool:
        """Whether an input cannot be read, or an output cannot be driven."""
        return self._io_fault is not None

    @property
    def changing(self) -> bool:
        """Whether `picture` is waiting for a change to end."""
        return self._picture_ends is not None

    @property
    def arrived(self) -> bool:
        """Whether every coil's lamp has followed it, or has had its time. Stop may yet light."""
        if not self.changing:
            return True
        step, fed = self._step, self._fed()
        if self._being_cut() or self._picked != self._wanted() or self.target.flashing:
            return False
        worked = [lamp for lamp in step.lamps if lamp.coil]
        followed = step.may_prove and self._proofs.followed(worked, fed, self.contacts)
        return followed or not step.running

    @property
    def obstructed(self) -> bool:
        """Whether a stray lamp keeps it from any aspect."""
        return bool(self._containment.strays)

    @property
    def cut_dark(self) -> bool:
        """Whether the dark relay is picked against a stray lamp."""
        return self._containment.dark

    @property
    def lit(self) -> Lit:
        """The lamps that the contacts show to be burning at this moment."""
        return self._proofs.lit(self.contacts)

    @property
    def flashing(self) -> tuple[Lamp, ...]:
        flashing = self._flashing
        return flashing.aspect.flashing if flashing and flashing.aspect else ()

    @property
    def burning(self) -> list[Lamp]:
        """The lamps that are fed and prove."""
        lit, out = self.lit, self._out()
        return [lamp for lamp in self._fed() if lamp in lit and lamp not in out]

    def distrust(self, suspects: Suspects) -> None:
        self._containment.trust.suspects |= suspects

    def show(self, aspect: Aspect, now: int, *, dark: bool = False) -> None:
        if self.held is None and not self._io_fault:
            self.target = self._asked = aspect
            self.dark = dark and self.design.dark_coil is not None
            if not dark:
                self._relight(aspect, now)
        self.tick(now)

    def relight(self, aspect: Aspect, now: int) -> None:
        """End a stray lamp's darkness as a command to this aspect would, but stay at stop."""
        if self.held is None and not self._io_fault:
            self._relight(aspect, now)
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
        self.contacts = contacts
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
        self._proofs.tick(self.contacts, now)
        lit = self.lit
        if self._io_fault:
            self._drop_all(now)
        else:
            self._advance(lit, now)
        self._dimming.supervise(self.contacts, now)
        changing = self._in_change()
        plain = not (changing or self._picked or self._containment.dark or self._io_fault)
        self._containment.trust.weigh(self._containment.strays, lit, now, idle=plain)
        if not changing or self._io_fault or due(self._picture_ends, now):
            self.picture, self._picture_ends = self._sensed(lit), None
        if changing and self._picture_ends is None:
            self._picture_ends = now + 2 * self.design.prove_time

    def _in_change(self) -> bool:
        if self._flashing and self.target.flashing and not self.dark:
            return not self._flashing.proven
        unsettled = self._step.running or self._proofs.wake is not None
        return unsettled or self._being_cut() or self._stop_held_out()

    def _relight(self, aspect: Aspect, now: int) -> None:
        cut = self._containment.dark and not self._picked
        if cut and self._containment.may_try_again(aspect):
            self._await_lamps(now, settle=self.design.prove_time)  # for the dark relay to drop

    def _go_to_stop(self) -> None:
        self.target, self.dark = self.design.stop, False

    def _forget_command(self) -> None:
        self._asked = self.design.stop
        self._go_to_stop()

    def _drop_all(self, now: int) -> None:
        self._forget_command()
        self._picked = self._beside = ()
        self._dimming.select(self.design.luminosity, now)
        self._step.end()
        if self._flashing:
            self._flashing.stop()
        if self._repeater:
            self._repeater.wake = None  # it begins anew when the contacts can be read again
        if self._isolator:
            self._isolator.switch(False, now)
            self._isolator.obeys(self.contacts, now)

    def _advance(self, lit: Lit, now: int) -> None:
        while True:
            self._step.tick(now)
            if self._step.may_prove and self._step_proven():
                self._step.end()
            if self._repeater:
                self._repeater.tick(now, stop_lit=self._idle() and self.design.stop_cut <= lit)
            self._follow_cuts(lit, now)
            if not self._being_cut() and not self._containment.dark:
                self._judge_lamps(now)
            if self._flashing and self._flash(self._flashing, lit, now):
                continue
            if self._work_isolator(now):
                continue
            if not self._being_cut():
                self._contain(lit, now)
                if self._being_cut():
                    continue  # to note every lamp that the dark relay is about to hide
            if self._waits_for_cut(lit) or not self._switch_next(now):
                return

    def _waits_for_cut(self, lit: Lit) -> bool:
        """Lamps keep their coils until a cut has acted, or a stray green would show alone.

        But the cut may fail, so the last lamp does not wait once a lamp before it has gone out.
        """
        return self._being_cut() and lit.issuperset(self._lamps_picked()[:-1])

    def _being_cut(self) -> bool:
        dropping = self._isolator is not None and self._isolator.dropping
        return dropping or self._containment.cut is Cut.TRYING

    def _follow_cuts(self, lit: Lit, now: int) -> None:
        """Of the isolator and of the dark relay."""
        if self._isolator and not self._isolator.obeys(self.contacts, now):
            self._go_to_stop()
        if self._isolated() and self._lamps_picked():
            self._picked = ()
            self._await_lamps(now, settle=SETTLE * self._step.running)
        if self._containment.dark:
            self._go_to_stop()
            if self._containment.cut_has_failed(self._lamps_picked(), lit, now):
                # The last lamp gets time to light again, and one on its way out keeps its own.
                late = *self._step.lamps, *self._lamps_picked()[-1:]
                self._step.begin(tuple(x for x in self.design.lamps if x in late), now)

    def _work_isolator(self, now: int) -> bool:
        """It picks only once every lamp relay is proven down, and drops before any of them."""
        if not (isolator := self._isolator):
            return False
        clear = self.target is not self.design.stop and not self.dark
        if clear is isolator.on or (clear and not (self._isolated() and self._idle())):
            return False
        isolator.switch(clear, now)
        return True

    def _isolated(self) -> bool:
        return self._isolator is not None and self._isolator.cuts(self.contacts)

    def _idle(self) -> bool:
        return not self._picked and not self._step.running

    def _stop_held_out(self) -> bool:
        return not self._picked and self._repeater is not None and self._repeater.wake is not None

    def _out(self) -> tuple[Lamp, ...]:
        return self._flashing.out if self._flashing else ()

    def _step_proven(self) -> bool:
        if out := self._out():
            return self._proofs.blanked(out, self.contacts)
        awaited, fed = self._step.lamps, self._fed()
        # The stop lamp must light before the dark relay picks, or it would seem to have gone out.
        if self._picked == self._wanted() or (self.dark and not self._picked):
            awaited += self.design.stop.lamps
        if self.design.head_proof and self._picked == self._wanted()[: len(self._picked)]:
            awaited += self._lamps_picked()  # they may have shared their proof with a dead lamp
        return self._proofs.followed(awaited, fed, self.contacts)

    def _judge_lamps(self, now: int) -> None:
        """Hold each lamp that is not changing against its feed, and give way to any fault."""
        fed, out, step = self._fed(), self._out(), self._step
        # Between two steps or two flashes the stop lamp comes and goes as the back contacts let it.
        at_rest = not step.running and self._picked == self._wanted()
        unjudged = (*step.lamps, *out) if not self.design.head_proof else step.lamps
        if self._stop_held_out() or (out and not self.design.flasher):
            unjudged += tuple(self.design.stop_cut)
        judged = [x for x in self.design.lamps if (x.coil or at_rest) and x not in unjudged]
        wrong = self._proofs.judge(judged, fed, self.contacts, idle=not (step.running or out))
        if not wrong:
            return
        failed = [lamp for lamp in wrong if lamp in fed]
        if stray := [lamp for lamp in wrong if lamp not in fed]:
            self._go_to_stop()
        elif any(lamp in failed for lamp in self.target.lamps):
            self._fall_back()
        if any(not lamp.coil for lamp in failed) and not self._picked:
            # Even stop does not burn, so the supply of the other luminosity may be at fault.
            self._dimming.select(self.design.luminosity, now)
        if stray and not failed and self._lamps_picked() and not (out and not self.design.flasher):
            # The lit lamps show that their relays are up, and so that the stop lamp has no feed.
            lying = (x for x in stray if not x.coil and self.contacts[x.proof])
            self._containment.trust.distrust(lying)

    def _fall_back(self, *, steady: bool = False) -> None:
        """To the next aspect that needs no lamp known to have failed."""
        while self.target.fallback:
            self.target = target = self.target.fallback
            failed = any(map(self._proofs.has_failed, target.lamps))
            if not failed and not (steady and target.flashing):
                return

    def _flash(self, flashing: Flashing, lit: Lit, now: int) -> bool:
        """Begin, go on with or end the rhythm. True if that moved a coil."""
        flashing.tick(now)
        target, out = self.target, flashing.out
        if self.dark or not target.flashing or flashing.aspect not in (None, target):
            return self._stop_flashing(flashing, now)
        if self._step.running or self._picked != self._wanted() or self._being_cut():
            return False
        if out and not self._proofs.blanked(out, self.contacts):
            self._dark_phase_failed(flashing, lit, now)
            return True
        if out:
            flashing.proven, self._flash_fault = True, None
        if flashing.wake is not None or self._proofs.wake is not None or not self._picked:
            return False
        flashing.next_phase(target, now)
        self._step.begin(target.flashing, now)
        return True

    def _stop_flashing(self, flashing: Flashing, now: int) -> bool:
        out, in_flight = flashing.out, self._step.running
        flashing.stop()
        if out and self.design.flasher:
            self._proofs.switched(now)
            self._step.begin(out, now, settle=SETTLE)
        elif out:
            self._picked = tuple(coil for coil in self._picked if coil != out[0].coil)
            self._follow_relays(out, now, up=False)
            self._step.begin(out if in_flight else (), now)
        return bool(out)

    def _dark_phase_failed(self, flashing: Flashing, lit: Lit, now: int) -> None:
        out, contacts = flashing.out, self.contacts
        proofs = [lamp.lit if self.design.flasher else lamp.worked for lamp in out]
        self._flash_fault = Fault(
            Trouble.NOT_FLASHING,
            tuple(lamp.name for lamp in out),
            metered(contacts, *proofs),
            tuple(dict.fromkeys(astray(contacts, *proofs, up=False))),
        )
        self.picture = NO_PICTURE  # it may be burning steadily, which is less restrictive
        self._fall_back(steady=True)
        self._stop_flashing(flashing, now)
        if not self.design.flasher and lit.isdisjoint(self.design.stop_cut):
            # Before the lamp is found stray, as the stop lamp can be no witness for a while yet.
            self._step.end()
            if out[0] not in self.target.lamps:
                self._switch_next(now)

    def _contain(self, lit: Lit, now: int) -> None:
        containment = self._containment
        if not containment.dark:
            before, fed = containment.strays, self._fed()
            strays = tuple(
                lamp
                for lamp in self.design.lamps
                if lamp.coil and lamp in lit and lamp not in fed
                if lamp not in self._step.lamps or lamp in before
            )
            if before and self._repeater:
                gone = tuple(x for x in before if x not in strays and x not in fed)
                self._follow_relays(gone, now, up=False)
            containment.follow(strays, lit, now, idle=self._idle() and not self._stop_held_out())
        self._beside = ()
        if containment.strays and not self._isolated():
            picked = self._lamps_picked()
            self._beside = containment.beside(
                picked, self._asked, lambda x: x not in lit and self._proofs.has_failed(x)
            )
        if not self._picked:
            self._asked = self.target

    def _switch_next(self, now: int) -> bool:
        """Switch one coil towards the target, if the last step allows it."""
        wanted, stepping = self._wanted(), self._step.running
        if self._picked != wanted[: len(self._picked)]:
            coil, up = self._picked[-1], False
            # Dropping waits for the lamp dropped before, but never for a lamp to light.
            if any(lamp.coil not in self._picked for lamp in self._step.lamps):
                return False
            self._picked = self._picked[:-1]
        elif self._picked != wanted and not stepping and not self._proof_awaited():
            coil, up = wanted[len(self._picked)], True
            self._picked += (coil,)
        else:
            return False
        lamps = tuple(lamp for lamp in self.design.lamps if lamp.coil == coil)
        relighting = tuple(x for x in self._step.lamps if x.coil in self._picked)
        self._step.begin(lamps + relighting, now, settle=SETTLE * stepping)
        self._follow_relays(lamps, now, up=up)
        if self._flashing and up and any(lamp in self.target.flashing for lamp in lamps):
            self._flashing.lighting(now)
        return True

    def _proof_awaited(self) -> bool:
        """Whether a lamp that must prove before the next coil picks has yet to do so."""
        if self.dark and self._stop_held_out():
            return True
        return self._proofs.wake is not None and bool(self._picked or self.dark)

    def _await_lamps(self, now: int, settle: int = 0) -> None:
        self._step.begin(self.design.worked, now, settle)
        self._follow_relays(self.design.worked, now, up=False)

    def _follow_relays(self, lamps: tuple[Lamp, ...], now: int, *, up: bool) -> None:
        self._proofs.switched(now)
        if self._repeater:
            self._repeater.follow(lamps, now, up=up)

    def _wanted(self) -> tuple[str, ...]:
        if self.dark and self.design.dark_coil:
            return (self.design.dark_coil,)
        lamps = self.target.lamps if not self._isolator or self._isolator.feeds else ()
        return tuple([lamp.coil for lamp in self._beside or lamps if lamp.coil])

    def _fed(self) -> tuple[Lamp, ...]:
        return self.design.fed_by(self._picked)

    def _lamps_picked(self) -> tuple[Lamp, ...]:
        return tuple([lamp for lamp in self._fed() if lamp.coil])

    def _sensed(self, lit: Lit) -> Picture:
        if None in self.contacts.values():
            return NO_PICTURE
        aspect: Aspect | None = self.target
        if self._flashing and self._flashing.proven:
            lit = frozenset(self.target.lamps)  # each is judged all the while, in its phase
        elif not self._proofs.clear_cut(lit, self._fed(), self.contacts):
            return NO_PICTURE
        elif not lit and self.dark and self._picked == self._wanted():
            return Picture(self.target, dark=True)
        elif self.target.flashing and not self.dark:
            return NO_PICTURE
        else:
            aspect = self.design.steady.get(lit)
        return Picture(aspect if all(map(self._containment.believes, lit)) else None)
