"""A signal's head: which lamps it should feed, given the command and whatever has failed."""

from gateway.elements.distrust import Suspects
from gateway.elements.fault import Fault, Trouble, distrusted, io_fault
from gateway.elements.logic import Contacts
from gateway.elements.signal.design import Aspect, Lamp, Luminosity, SignalDesign
from gateway.elements.signal.head.containment import Containment, Cut
from gateway.elements.signal.head.dimming import Dimming
from gateway.elements.signal.head.feed import Coils, Feed, Lamps
from gateway.elements.signal.head.flashing import Flashing
from gateway.elements.signal.head.isolator import Isolator
from gateway.elements.signal.picture import NO_PICTURE, Picture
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
        self._feed = Feed(design)
        self._flashing = Flashing(design) if design.flashed else None
        self.contacts: Contacts = dict.fromkeys(design.inputs)
        self._dead_coils: frozenset[str] = frozenset()
        self.blind = True
        """Whether an input cannot be read, or an output cannot be driven."""
        self._beside: tuple[Lamp, ...] = ()  # fed for the sake of a stray lamp
        self._picture_ends: int | None = None

    @property
    def outputs(self) -> frozenset[str]:
        picked = self._feed.picked
        coils = self._flashing.outputs(picked) if self._flashing else picked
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
        if self.blind:
            faults["io"] = Fault(
                Trouble.HELD_AT_STOP, cause=io_fault(self.contacts, self._dead_coils)
            )
        elif self._isolator and (fault := self._isolator.fault(self.contacts)):
            faults["isolator"] = fault
        if self.held is not None:
            faults["hold"] = Fault(Trouble.HELD_AT_STOP, cause=self.held)
        if self._dimming.fault:
            faults["luminosity"] = self._dimming.fault
        if self._flashing and self._flashing.fault:
            faults["flashing"] = self._flashing.fault
        faults |= self._feed.proofs.faults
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
            self._feed.wake,
            self._picture_ends,
            self._dimming.wake,
            self._containment.wake,
            self._isolator.wake if self._isolator else None,
            self._flashing.wake if self._flashing else None,
        )

    @property
    def changing(self) -> bool:
        """Whether a change is under way, so that `picture` is not the last word."""
        return self._picture_ends is not None or self._isolator_moves()

    @property
    def arrived(self) -> bool:
        """Whether each lamp has followed its coil, or has had its time. Stop may yet light."""
        feed, step = self._feed, self._feed.step
        if not self.changing or self._beside:
            return True
        if self._being_cut() or self._isolator_moves() or self.target.flashing:
            return False
        if feed.picked != self._wanted():
            return False
        gone = not feed.picked and step.may_prove and feed.proofs.out(step.lamps, self.contacts)
        return gone or not step.running

    @property
    def obstructed(self) -> bool:
        """Whether a lamp or a relay that will not go out keeps it from any aspect."""
        feed, isolator = self._feed, self._isolator
        if self._containment.strays or (isolator and isolator.stuck(self.contacts)):
            return True
        unfed = [x for x in self.design.worked if x not in feed.fed and x not in feed.step.lamps]
        return not feed.proofs.out(unfed, self.contacts)

    @property
    def kept_for(self) -> Aspect | None:
        """The command, other than stop, under which lamps may stay fed beside a stray one."""
        kept = self._containment.strays and self._feed.lamps and self._asked is not self.design.stop
        return self._asked if kept else None

    @property
    def cut_dark(self) -> bool:
        """Whether the dark relay is picked against a stray lamp."""
        return self._containment.dark

    @property
    def lit(self) -> Lit:
        """The lamps that the contacts show to be burning at this moment."""
        return self._feed.proofs.lit(self.contacts)

    @property
    def flashing(self) -> tuple[Lamp, ...]:
        flashing = self._flashing
        return flashing.aspect.flashing if flashing and flashing.aspect else ()

    @property
    def out(self) -> Lamps:
        """The flashing lamps, while they are between flashes."""
        return self._flashing.out if self._flashing else ()

    @property
    def burning(self) -> list[Lamp]:
        """The lamps that are fed and prove."""
        lit, out = self.lit, self.out
        return [lamp for lamp in self._feed.fed if lamp in lit and lamp not in out]

    def distrust(self, suspects: Suspects) -> None:
        self._containment.trust.suspects |= suspects

    def show(self, aspect: Aspect, now: int, *, dark: bool = False) -> None:
        if self.held is None and not self.blind:
            self.target, self.dark = aspect, dark and self.design.dark_coil is not None
        self.allow(aspect, now, dark=dark)

    def allow(self, aspect: Aspect, now: int, *, dark: bool = False) -> None:
        """Take note of a command only for the sake of a stray lamp, and keep the present target."""
        if self.held is None and not self.blind:
            self._ask(aspect)
            cut = self._containment.dark and not self._feed.picked
            if cut and not dark and self._containment.may_try_again(aspect):
                self._feed.await_lamps(now, self.design.prove_time)  # for the dark relay to drop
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
        was_blind, self.blind = self.blind, bool(dead_coils) or None in contacts.values()
        self.contacts, self._dead_coils = contacts, dead_coils
        self._containment.trust.sense(contacts)
        self._feed.proofs.sense(contacts, now)
        if self.blind:
            self._containment.blind(dark_is_dead=self.design.dark_coil in dead_coils)
            self._drop_all(now)
        elif was_blind:
            self._feed.await_lamps(now)
        self.tick(now)

    def link_lost(self, now: int) -> None:
        self._dimming.select(self.design.luminosity, now)
        self._forget_command()
        self.tick(now)

    def halt(self, now: int) -> None:
        self.link_lost(now)

    def tick(self, now: int) -> None:
        self._feed.proofs.tick(now)
        lit = self.lit
        if self.blind:
            self._dimming.select(self.design.luminosity, now)
            if self._isolator:
                self._isolator.obeys(self.contacts, now)
        else:
            self._advance(lit, now)
        self._dimming.supervise(self.contacts, now)
        changing = self._in_change()
        plain = not (changing or self._feed.picked or self._containment.dark or self.blind)
        self._containment.trust.weigh(self._containment.strays, lit, now, idle=plain)
        if not changing or self.blind or due(self._picture_ends, now):
            self.picture, self._picture_ends = self._sensed(lit), None
        if changing and self._picture_ends is None:
            self._picture_ends = now + 2 * self.design.prove_time

    def _in_change(self) -> bool:
        if self._flashing and self.target.flashing and not self.dark:
            return not self._flashing.proven
        return self._feed.changing or self._being_cut()

    def _go_to_stop(self) -> None:
        self.target, self.dark = self.design.stop, False

    def _ask(self, aspect: Aspect) -> None:
        if not self.design.head_proof:  # with one proving relay, no lamp is kept beside a stray one
            self._asked = aspect

    def _forget_command(self) -> None:
        self._asked = self.design.stop
        self._go_to_stop()

    def _drop_all(self, now: int) -> None:
        self._forget_command()
        self._beside = ()
        if self._flashing:
            self._flashing.stop(self._feed, now)
        self._feed.drop_all()
        if self._isolator:
            self._isolator.switch(False, now)

    def _advance(self, lit: Lit, now: int) -> None:
        while True:
            # Until an isolator has picked, the stop lamp burns whatever a repeater does.
            rising = self._isolator is not None and self._isolator.on
            self._feed.tick(self._wanted(), self.out, () if rising else lit, self.contacts, now)
            self._follow_cuts(lit, now)
            if not self._being_cut() and not self._containment.dark and self._judge_lamps(now):
                continue  # a fall-back may need the same lamps
            if self._flash(lit, now) or self._work_isolator(now):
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
        return self._being_cut() and lit.issuperset(self._feed.lamps[:-1])

    def _being_cut(self) -> bool:
        dropping = self._isolator is not None and self._isolator.dropping
        return dropping or self._containment.cut is Cut.TRYING

    def _follow_cuts(self, lit: Lit, now: int) -> None:
        """Of the isolator and of the dark relay."""
        if self._isolator and not self._isolator.obeys(self.contacts, now):
            self._go_to_stop()
        feed = self._feed
        if self._isolated() and feed.lamps:
            feed.picked = ()
            feed.await_lamps(now, settle=feed.settle)
        if self._containment.dark:
            self._go_to_stop()
            if self._containment.cut_has_failed(feed.lamps, lit, now):
                # The last lamp gets time to light again, and one on its way out keeps its own.
                late = *feed.step.lamps, *feed.lamps[-1:]
                feed.step.begin(tuple(x for x in self.design.lamps if x in late), now)

    def _work_isolator(self, now: int) -> bool:
        """It picks only once every lamp relay is proven down, and drops before any of them."""
        if not (isolator := self._isolator):
            return False
        clear = self.target is not self.design.stop and not self.dark
        if clear is isolator.on or (clear and not (self._isolated() and self._feed.idle)):
            return False
        isolator.switch(clear, now)
        if clear:  # the stop lamp goes back over a repeater that may still be up
            self._feed.switched(self.design.worked, now, up=False)
        return True

    def _isolator_moves(self) -> bool:
        return self._isolator is not None and self._isolator.wake is not None

    def _isolated(self) -> bool:
        return self._isolator is not None and self._isolator.cuts(self.contacts)

    def _judge_lamps(self, now: int) -> bool:
        """Give way to any lamp that does not follow its feed. True after a fall-back."""
        feed, target, out = self._feed, self.target, self.out
        if not (wrong := feed.judge(self._wanted(), out, self.contacts)):
            return False
        failed = [lamp for lamp in wrong if lamp in feed.fed]
        if stray := [lamp for lamp in wrong if lamp not in failed]:
            self._go_to_stop()
        elif any(lamp in failed for lamp in target.lamps):
            self._fall_back()
        if failed and not feed.picked:
            # Even stop does not burn, so the supply of the other luminosity may be at fault.
            self._dimming.select(self.design.luminosity, now)
        if stray and not failed and not out and feed.lamps:
            # The lit lamps show that their relays are up, and so that the stop lamp has no feed.
            lying = (x for x in stray if not x.coil and self.contacts[x.proof])
            self._containment.trust.distrust(lying)
        return not stray and self.target is not target

    def _fall_back(self, *, steady: bool = False) -> None:
        """To the next aspect that needs no lamp known to have failed."""
        while self.target.fallback:
            self.target = target = self.target.fallback
            failed = any(map(self._feed.proofs.has_failed, target.lamps))
            if not failed and not (steady and target.flashing):
                return

    def _flash(self, lit: Lit, now: int) -> bool:
        """Begin, go on with or end the rhythm. True if that moved a coil."""
        flashing, feed, target = self._flashing, self._feed, self.target
        if not flashing:
            return False
        flashing.tick(now)
        if self.dark or not target.flashing or flashing.aspect not in (None, target):
            return flashing.stop(feed, now)
        if feed.step.running or feed.picked != self._wanted() or self._being_cut():
            return False
        if flashing.obeys(feed, self.contacts):
            return flashing.next_phase(target, feed, now)
        self.picture = NO_PICTURE  # it may be burning steadily, which is less restrictive
        self._fall_back(steady=True)
        flashing.stop(feed, now)
        others = set(target.flashing).isdisjoint(self.target.lamps)
        if others and not self.design.flasher and lit.isdisjoint(self.design.stop_cut):
            # Before the lamp is found stray, since the stop lamp can be no witness for a while yet.
            feed.step.end()
            self._switch_next(now)
        return True

    def _contain(self, lit: Lit, now: int) -> None:
        containment, feed = self._containment, self._feed
        if not containment.dark:
            before, fed = containment.strays, feed.fed
            unfed = [lamp for lamp in self.design.worked if lamp not in fed]
            strays = [x for x in unfed if x in lit and (x not in feed.step.lamps or x in before)]
            gone = tuple([x for x in before if x in unfed and x not in lit])
            if gone and not self.design.stop_cut <= lit:
                feed.switched(gone, now, up=False)
            containment.follow(tuple(strays), lit, now, idle=feed.idle and not feed.stop_held_out)
        self._beside = ()
        if containment.strays and not self._isolated():
            self._beside = containment.beside(
                feed.lamps, self._asked, lambda x: x not in lit and feed.proofs.has_failed(x)
            )
        if not feed.picked:
            self._ask(self.target)

    def _switch_next(self, now: int) -> bool:
        if not self._feed.switch_next(self._wanted(), now):
            return False
        if self._flashing:
            self._flashing.lighting(self.target, self._feed, now)
        return True

    def _wanted(self) -> Coils:
        if self.dark and self.design.dark_coil:
            return (self.design.dark_coil,)
        lamps = self.target.lamps if not self._isolator or self._isolator.feeds else ()
        return tuple([lamp.coil for lamp in self._beside or lamps if lamp.coil])

    def _may_be_a_flash(self, lit: Lit) -> bool:
        """The last one outlasts its command, and must not pass for the steady aspect."""
        flashed = self.design.flashed & lit
        meant = (lamp for lamp in self.target.lamps if lamp in self._feed.fed)
        return bool(flashed.difference(meant, self._beside, self._containment.strays))

    def _sensed(self, lit: Lit) -> Picture:
        if None in self.contacts.values():
            return NO_PICTURE
        aspect: Aspect | None = self.target
        if self._flashing and self._flashing.proven:
            lit = frozenset(self.target.lamps)  # each is judged all the while, in its phase
        elif not self._feed.proofs.clear_cut(lit, self._feed.fed, self.contacts):
            return NO_PICTURE
        elif not lit and self.dark and self._feed.picked == self._wanted():
            return Picture(self.target, dark=True)
        elif (self.target.flashing and not self.dark) or self._may_be_a_flash(lit):
            return NO_PICTURE
        else:
            aspect = self.design.steady.get(lit)
        return Picture(aspect if aspect and all(map(self._containment.believes, lit)) else None)
