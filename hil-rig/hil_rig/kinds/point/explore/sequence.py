"""The order of a throw's relays: what must be proven before each is picked, and while it is fed."""

from functools import partial

from gateway.elements.point.design import End, PointDesign
from gateway.times import spoken
from hil_rig.kinds.point.drive_rules import never_both, proven_first
from hil_rig.kinds.point.explore.facts import PointFacts
from hil_rig.kinds.point.explore.proofs import PointProofs, other
from hil_rig.safety.explore.outcomes import JUST, Breach
from hil_rig.safety.rules import Rule


class SequenceWatch:
    def __init__(self, design: PointDesign, proofs: PointProofs) -> None:
        self._design, self._proofs = design, proofs
        self.unproven: str | None = None
        """A contactor that is fed, and has yet to prove up."""
        self._prove_by: int | None = None
        self._direction: str | None = None  # the coil that is on
        self._dropped: str | None = None  # a direction contactor, for the time of `changeover`
        self._parts_until: int | None = None
        self._running: tuple[str, ...] = ()  # the staggered contactors that are fed
        self._started = 0  # of them, in this direction
        self._inrush_until: int | None = None

    def turn(self) -> None:
        """The throw is over, or commanded back."""
        self._started, self._inrush_until = 0, None

    def check(self, facts: PointFacts, drive: frozenset[str], order: End | None, now: int) -> None:
        proofs = self._proofs
        coils = [coil for coil in proofs.directions if coil in drive]
        if len(coils) > 1:
            raise Breach(never_both(self._design), f"{' and '.join(coils)} are both on")
        running = tuple(coil for coil in proofs.staggered if coil in drive)
        self._follow_proof(facts, drive, now)
        self._check_direction(facts, next(iter(coils), None), now)
        if running and order:
            self._check_starts(facts, running, order, now)
        self._running = running
        if fed := next(iter((*coils, *running)), None):
            if off := [coil for coil in proofs.cuts if coil not in drive]:
                raise Breach(proven_first(self._design), f"{fed} is on while {off[0]} is off")
            # A contactor may be cut off, as its machine arrives.
            if not facts.held_up or not (facts.newest_up or self.unproven):
                raise self._unproven(f"{fed} is on", *(x for x in proofs.relays if x in drive))

    def check_motors_down(self, facts: PointFacts, coil: str) -> None:
        """WR goes over, or a direction contactor picks. It would start all that are up at once."""
        if not facts.motors_down:
            why = partial(self._proofs.not_down, self._proofs.staggered)
            raise Breach(Rule.STAGGER, f"{coil} sets the direction", why)

    def _follow_proof(self, facts: PointFacts, drive: frozenset[str], now: int) -> None:
        if self._inrush_until is not None and now >= self._inrush_until:
            self._inrush_until = None
        if (coil := self.unproven) is None:
            return
        proven = facts.newest_up if coil == self._proofs.newest(drive) else facts.held_up
        if coil in drive and not proven:
            if self._prove_by is not None and now >= self._prove_by:
                allowed = spoken(self._design.prove_time)
                raise self._unproven(f"{coil} is still on after {allowed}", coil)
            return
        self.unproven = self._prove_by = None
        if coil in drive and coil in self._proofs.staggered[:-1]:
            self._inrush_until = now + (self._design.stagger - JUST)

    def _check_direction(self, facts: PointFacts, coil: str | None, now: int) -> None:
        proofs, before = self._proofs, self._direction
        self._direction = coil
        if proofs.contactors and before and coil != before:
            self._dropped, self._parts_until = before, now + (self._design.changeover - JUST)
        if self._parts_until is not None and now >= self._parts_until:
            self._dropped = self._parts_until = None
        if coil is None:
            return
        opposite = proofs.contactors.get(other(proofs.directions[coil]))
        if opposite and not facts.opposite_down:
            raise Breach(
                never_both(self._design), f"{coil} is on", partial(proofs.not_down, [opposite])
            )
        if opposite and opposite == self._dropped:
            pause = spoken(self._design.changeover)
            raise Breach(
                never_both(self._design), f"{coil} is picked within {pause} of dropping {opposite}"
            )
        if coil == before:
            return
        if not facts.unlocked:
            raise self._unproven(f"{coil} is on", *proofs.unlock)
        self.check_motors_down(facts, coil)
        if opposite:
            self._dropped = self._parts_until = None
            self._await(coil, now)

    def _check_starts(
        self, facts: PointFacts, running: tuple[str, ...], order: End, now: int
    ) -> None:
        proofs = self._proofs
        if proofs.contactors:
            if not self._direction or self.unproven == self._direction:
                raise Breach(Rule.STAGGER, f"{running[0]} is on before the direction is proven")
        elif not (facts.wr_normal if order is End.NORMAL else facts.wr_reverse):
            raise Breach(Rule.STAGGER, f"{running[0]} is on, with WR not proven {order.value}")
        for coil in running:
            if coil in self._running:
                if proofs.staggered.index(coil) >= self._started:
                    raise Breach(Rule.STAGGER, f"{coil} stays on after the opposite command")
                continue
            if proofs.staggered.index(coil) != self._started:
                raise Breach(Rule.STAGGER, f"{coil} is picked out of its turn")
            if self.unproven:
                raise Breach(Rule.STAGGER, f"{coil} is picked before {self.unproven} has proven up")
            if self._inrush_until is not None:
                last, wait = proofs.staggered[self._started - 1], spoken(self._design.stagger)
                raise Breach(Rule.STAGGER, f"{coil} is picked within {wait} of the proof of {last}")
            self._started += 1
            self._await(coil, now)

    def _await(self, coil: str, now: int) -> None:
        self.unproven, self._prove_by = coil, now + (self._design.prove_time + JUST)

    def _unproven(self, text: str, *coils: str) -> Breach:
        return Breach(proven_first(self._design), text, partial(self._proofs.not_up, coils))
