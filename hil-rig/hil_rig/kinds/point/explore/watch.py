"""The invariants of a point, as a witness would hold them who sees only telegrams and wires."""

from typing import NamedTuple

from gateway.elements.point.design import End, PointDesign
from gateway.times import spoken
from hil_rig.kinds.point.explore.proofs import PointFacts, PointProofs
from hil_rig.safety.explore.outcomes import JUST, Breach
from hil_rig.safety.rules import Rule


class PointReport(NamedTuple):
    end: End | None
    degraded: End | None
    failed: bool

    def __str__(self) -> str:
        position = self.end.value if self.end else "no end position"
        degraded = f", degraded {self.degraded.value}" if self.degraded else ""
        return f"reports {position}{degraded}{'; the command has failed' * self.failed}"


class PointWatch:
    def __init__(self, design: PointDesign, proofs: PointProofs) -> None:
        self._design, self._proofs = design, proofs
        self._linked = False
        self._order: End | None = None
        self._driving = False
        self._wr_driven = False
        self._polarity_on = False
        self._begin_by: int | None = None  # a command that begins no throw by then is spent
        self._end_by: int | None = None
        self._stop_by: int | None = None  # runs while a driven point lies where it should
        self._lock_moves_until: int | None = None
        self._polarity_off_by: int | None = None

    def move(self, end: End, now: int) -> None:
        design = self._design
        if not self._driving:
            # It may wait for the last throw to release, and for a polarity relay both ways.
            settling = 2 * design.changeover if self._proofs.polarity else 0
            self._begin_by = now + (design.prove_time + settling + JUST)
        elif end is not self._order:
            self._end_by, self._stop_by = now + (design.move_timeout + JUST), None
        self._linked, self._order = True, end

    def sensed(self, now: int) -> None:
        """A point's report is judged at every step, so a change starts no time."""

    def link_lost(self, now: int) -> None:
        self._linked, self._begin_by = False, None

    def halt(self, now: int) -> None:
        self._linked, self._order, self._begin_by = False, None, None

    def check(
        self, facts: PointFacts, outputs: frozenset[str], report: PointReport | None, now: int
    ) -> None:
        """There is no report if only time has passed."""
        if facts.cut_off:
            self._order = self._begin_by = None
        if self._begin_by is not None and now >= self._begin_by:
            self._begin_by = None
        if not self._driving and self._begin_by is None:
            self._order = None
        drive = outputs - {self._proofs.polarity}
        if report:
            self._check_position(facts, report)
        self._check_wr(facts, drive)
        if self._proofs.polarity:
            self._check_polarity(facts, self._proofs.polarity in outputs, bool(drive), now)
        if drive:
            self._check_drive(facts, ", ".join(sorted(drive)), now)
            self._check_arrival(drive, report, now)
        elif self._driving:
            self._order = self._end_by = self._stop_by = None
        self._driving = bool(drive)

    def _check_position(self, facts: PointFacts, report: PointReport) -> None:
        doubt = self._proofs.doubt
        if (end := report.end) and end is not facts.end:
            text = f"the point is reported {end.value}"
            raise Breach(Rule.POSITION, text, lambda levels: doubt(end, levels))
        if (side := report.degraded) and side is not facts.crucial_end:
            text = f"the point is reported degraded {side.value}"
            raise Breach(Rule.POSITION, text, lambda levels: doubt(side, levels, True))

    def _check_wr(self, facts: PointFacts, drive: frozenset[str]) -> None:
        proofs = self._proofs
        coils = [coil for coil in proofs.directions if coil in drive]
        began, self._wr_driven = not self._wr_driven, bool(coils)
        if not coils:
            return
        if len(coils) > 1:
            raise Breach(Rule.COILS, f"{' and '.join(coils)} are both on")
        (wr,) = coils
        if proofs.lock not in drive:
            raise Breach(Rule.UNLOCK, f"{wr} is on while {proofs.lock} is off")
        # A contactor may be cut off later, as its machine arrives.
        if down := [r for r in proofs.relays if (began or r in drive) and r not in facts.up]:
            text = f"{wr} is on while {down[0]} is not proven up"
            raise Breach(Rule.UNLOCK, text, lambda levels: proofs.relay_doubt(down[0], levels))
        if proofs.directions[wr] is not self._order:
            raise self._unasked(f"{wr} is on, with no command to {proofs.directions[wr].value}")

    def _check_drive(self, facts: PointFacts, coils: str, now: int) -> None:
        design = self._design
        if self._order is None:
            raise self._unasked(f"{coils} on, with no command in force")
        if facts.both_ends:
            raise Breach(Rule.BOTH_ENDS, f"{coils} on, while {facts.both_ends} detects both ends")
        if not self._driving and facts.not_down:
            raise Breach(Rule.WELDED, f"a throw begins, with {facts.not_down} not proven down")
        if not self._driving:
            self._begin_by, self._end_by = None, now + (design.move_timeout + JUST)
        if self._end_by is not None and now >= self._end_by:
            raise Breach(Rule.TIME_OUT, f"{coils} still on after {spoken(design.move_timeout)}")

    def _check_arrival(self, drive: frozenset[str], report: PointReport | None, now: int) -> None:
        """By the report: contacts that the point has caught lying prove no arrival."""
        arrived = report.end is self._order if report else self._stop_by is not None
        if arrived and (wr := sorted(drive & self._proofs.directions.keys())):
            raise self._unasked(f"{wr[0]} stays on after the point has arrived")
        # After a change of mind WR may be in flight, so the point is unlocked once more.
        allowed = self._design.changeover + self._design.prove_time
        if not arrived:
            self._stop_by = None
        elif self._stop_by is None:
            self._stop_by = now + (allowed + JUST)
        elif now >= self._stop_by:
            coils = ", ".join(sorted(drive))
            raise self._unasked(f"{coils} still on {spoken(allowed)} after the point has arrived")

    def _check_polarity(self, facts: PointFacts, on: bool, driving: bool, now: int) -> None:
        coil, lock = self._proofs.polarity, self._proofs.lock
        towards = End.REVERSE if on else End.NORMAL
        changed, self._polarity_on = on is not self._polarity_on, on
        if self._driving and not driving and on:
            self._lock_moves_until = now + (self._design.changeover - JUST)
        elif self._lock_moves_until is not None and now >= self._lock_moves_until:
            self._lock_moves_until = None
        if driving and towards is not self._order:
            raise self._unasked(f"{lock} is on with {coil} set to {towards.value}")
        if changed and driving and not self._driving:
            raise Breach(Rule.UNLOCK, f"{lock} picks before {coil} has settled")
        locked = facts.lock_down and not self._driving and self._lock_moves_until is None
        if changed and towards is not self._order and (on or not (locked or facts.polarity_lost)):
            unlocked = "" if on else f" before {lock} is proven down"
            raise self._unasked(f"{coil} goes to {towards.value}{unlocked}, with no such command")
        self._check_polarity_falls(on and facts.lock_down and self._order is None, now)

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
