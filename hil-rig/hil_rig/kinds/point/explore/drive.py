"""When a point may be driven, as a witness would hold it who sees only telegrams and wires."""

from functools import partial

from gateway.elements.point.design import End, PointDesign
from gateway.times import spoken
from hil_rig.kinds.point.explore.facts import PointFacts, PointReport
from hil_rig.kinds.point.explore.proofs import PointProofs
from hil_rig.kinds.point.explore.sequence import SequenceWatch
from hil_rig.safety.explore.outcomes import JUST, Breach
from hil_rig.safety.rules import Rule


class DriveWatch:
    def __init__(self, design: PointDesign, proofs: PointProofs) -> None:
        self._design, self._proofs = design, proofs
        self._sequence = SequenceWatch(design, proofs)
        self._linked = False
        self._order: End | None = None
        self._driving = False
        self._turned = False  # commanded back in this very step
        self._stirred = False  # a relay has left its rest, in a throw that can pause
        self._polarity_on = False
        self._begin_by: int | None = None  # a command that begins no throw by then is spent
        self._end_by: int | None = None
        self._stop_by: int | None = None  # runs while a driven point lies where it should
        self._lock_moves_until: int | None = None
        self._polarity_off_by: int | None = None

    def move(self, end: End, now: int) -> None:
        design, proofs = self._design, self._proofs
        if design.drive is None:
            return
        if not self._driving:
            # It may wait for the last throw to release, and for a polarity relay both ways.
            pauses = 2 if proofs.polarity else 1
            self._begin_by = now + (design.prove_time + pauses * design.changeover + JUST)
        if self._end_by is not None and end is not self._order:
            self._end_by, self._stop_by = now + (design.move_timeout + JUST), None
            self._turned = True
            self._sequence.turn()
        self._linked, self._order = True, end

    def sensed(self, now: int) -> None:
        """A point's report is judged at every step, so a change starts no time."""

    def link_lost(self, now: int) -> None:
        self._linked, self._begin_by = False, None
        if self._proofs.contactors and not (self._driving or self._stirred):
            self._order = None  # commanded back before a relay had moved, it has yet to begin

    def halt(self, now: int) -> None:
        self._linked, self._order, self._begin_by = False, None, None

    def check(
        self, facts: PointFacts, outputs: frozenset[str], report: PointReport | None, now: int
    ) -> None:
        """There is no report if only time has passed."""
        proofs, drive = self._proofs, outputs - {self._proofs.polarity}
        self._expire(facts, report, now)
        self._sequence.check(facts, drive, self._order, now)
        if proofs.polarity:
            self._check_polarity(facts, proofs.polarity, outputs, now)
        if self._driving and report and report.failed:
            self._order = None
        if drive:
            self._check_drive(facts, drive, now)
            self._check_arrival(facts, drive, report, now)
        elif self._driving:
            self._sequence.turn()
            self._stop_by = None
            # Where no relay stays up between the two directions, the throw only pauses.
            if proofs.unlock or not self._turned:
                self._order = None
        if self._order is None:
            self._end_by = None
        pausing = bool(proofs.contactors) and not proofs.unlock and self._end_by is not None
        self._stirred = pausing and (self._stirred or not facts.all_down)
        self._driving, self._turned = bool(drive), False

    def _expire(self, facts: PointFacts, report: PointReport | None, now: int) -> None:
        if self._order and facts.cut_off:
            self._order = self._begin_by = None
        if self._begin_by is not None and now >= self._begin_by:
            self._begin_by = None
        if self._driving:
            return
        if self._end_by is not None and (now >= self._end_by or (report and report.failed)):
            self._end_by = None
        if self._begin_by is None and self._end_by is None:
            self._order = None

    def _check_drive(self, facts: PointFacts, drive: frozenset[str], now: int) -> None:
        design, proofs, coils = self._design, self._proofs, ", ".join(sorted(drive))
        for coil, end in proofs.directions.items():
            if coil in drive and end is not self._order:
                raise self._unasked(f"{coil} is on, with no command to {end.value}")
        if self._order is None:
            raise self._unasked(f"{coils} on, with no command in force")
        if facts.both_ends:
            raise Breach(Rule.BOTH_ENDS, f"{coils} on", proofs.both_ends)
        if not self._driving and not facts.all_down:
            raise Breach(Rule.WELDED, "a throw begins", partial(proofs.not_down, proofs.relays))
        if self._begin_by is not None:
            self._begin_by, self._end_by = None, now + (design.move_timeout + JUST)
        if self._end_by is not None and now >= self._end_by:
            raise Breach(Rule.TIME_OUT, f"{coils} still on after {spoken(design.move_timeout)}")

    def _check_arrival(
        self, facts: PointFacts, drive: frozenset[str], report: PointReport | None, now: int
    ) -> None:
        """By the report: contacts that the point has caught lying prove no arrival."""
        design, proofs = self._design, self._proofs
        arrived = report.end is self._order if report else self._stop_by is not None
        # After a change of mind a relay may be in flight, so all is set once more: the point is
        # unlocked, and a direction contactor is picked until it proves.
        picking = self._sequence.unproven if self._sequence.unproven in proofs.directions else None
        moving = [x for x in (*proofs.directions, *proofs.staggered) if x in drive and x != picking]
        if arrived and moving:
            raise self._unasked(f"{moving[0]} stays on after the point has arrived")
        pause = max(design.changeover, design.prove_time if proofs.switched else 0)
        allowed = pause + design.prove_time * (2 if proofs.contactors else 1)
        if not arrived or not facts.idle_down:
            self._stop_by = None
        elif self._stop_by is None:
            self._stop_by = now + (allowed + JUST)
        elif now >= self._stop_by:
            coils = ", ".join(sorted(drive))
            raise self._unasked(f"{coils} still on {spoken(allowed)} after the point has arrived")

    def _check_polarity(
        self, facts: PointFacts, coil: str, outputs: frozenset[str], now: int
    ) -> None:
        proofs, on, driving = self._proofs, coil in outputs, bool(outputs - {coil})
        lock, towards = proofs.cuts[0], End.REVERSE if on else End.NORMAL
        changed, self._polarity_on = on is not self._polarity_on, on
        if self._driving and not driving and on:
            self._lock_moves_until = now + (self._design.changeover - JUST)
        elif self._lock_moves_until is not None and now >= self._lock_moves_until:
            self._lock_moves_until = None
        # Commanded back, WR waits for staggered contactors to drop.
        waits = proofs.staggered and self._driving and outputs.isdisjoint(proofs.staggered)
        if driving and towards is not self._order and not waits:
            raise self._unasked(f"{lock} is on with {coil} set to {towards.value}")
        if changed and driving:
            if not self._driving:
                raise Breach(Rule.UNLOCK, f"{lock} picks before {coil} has settled")
            self._sequence.check_motors_down(facts, coil)
        if changed and towards is not self._order:
            at_rest = not self._driving and self._lock_moves_until is None
            if on or not ((at_rest and facts.lock_down) or facts.polarity_lost):
                unlocked = "" if on else f" before {lock} is proven down"
                raise self._unasked(
                    f"{coil} goes to {towards.value}{unlocked}, with no such command"
                )
        self._check_polarity_falls(on and self._order is None and facts.lock_down, now)

    def _check_polarity_falls(self, needless: bool, now: int) -> None:
        allowed = self._design.changeover + self._design.prove_time
        if not needless:
            self._polarity_off_by = None
        elif self._polarity_off_by is None:
            self._polarity_off_by = now + (allowed + JUST)
        elif now >= self._polarity_off_by:
            raise self._unasked(f"{self._proofs.polarity} stays on {spoken(allowed)} after locking")

    def _unasked(self, text: str) -> Breach:
        return Breach(Rule.COMMAND if self._linked else Rule.LINK, text)
