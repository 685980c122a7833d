"""The sequence of a throw: which relays are fed in each step, and what each step must prove."""

from typing import NamedTuple, assert_never

from gateway.elements.fault import Fault, Trouble
from gateway.elements.logic import Relay, made, released
from gateway.elements.point import diagnosis
from gateway.elements.point.design import Contactors, CutOff, End, PointDesign, Polarity, TwoCoils
from gateway.elements.point.evidence import Evidence
from gateway.elements.point.phases import DRIVEN, RUNNING, TURNING, UNLOCKED, Phase
from gateway.times import due, earliest


class Failure(NamedTuple):
    """A command that has not been, and will not be, carried out in full."""

    cause: Fault
    unable: bool = False
    """Nothing went wrong in the throw itself: the point is unable to move."""


class Throw:
    def __init__(self, design: PointDesign) -> None:
        self.design = design
        self.phase = Phase.REST
        self.target = End.NORMAL
        """It has no meaning at rest."""
        self.polarity_on = False
        self.failed: Fault | None = None
        """Why the last throw failed, until one succeeds."""
        self.failures: tuple[Failure, ...] = ()
        self.owes_failure = False
        """A throw is answered with one failure at most."""
        self.has_run = False
        """With no lock or isolator to show it: a direction contactor has proven in this throw."""
        self._waiting: tuple[Relay, ...] = ()  # staggered contactors that have yet to prove up
        self._cut_off: frozenset[str] = frozenset()  # the coils of machines that have arrived
        self._step_ends: int | None = None
        self._throw_ends: int | None = None

    @property
    def outputs(self) -> frozenset[str]:
        drive = self.design.drive
        coils = [relay.coil for relay in self._held() + self._picking()]
        if isinstance(drive, Polarity) and self.polarity_on:
            coils.append(drive.coil)
        elif isinstance(drive, TwoCoils) and self.phase in DRIVEN:
            coils.append(drive.normal if self.target is End.NORMAL else drive.reverse)
        return frozenset(coils)

    @property
    def wake(self) -> int | None:
        return earliest(self._step_ends, self._throw_ends)

    def begin(self, end: End, seen: Evidence, now: int) -> None:
        seen.trust.begin(now)
        self._aim(end, now)
        if isinstance(self.design.drive, Polarity):
            self._polarise(now)
        else:
            self._enter(Phase.UNLOCKING, now + self.design.prove_time)

    def reverse(self, end: End, seen: Evidence, now: int) -> None:
        design = self.design
        # A polarity output acts on WR as soon as WLR picks; the other drives wait for the proof.
        polarity = isinstance(design.drive, Polarity)
        if self.phase is not (Phase.POLARISING if polarity else Phase.UNLOCKING):
            self._turn(end, seen, now)
        elif seen.lies_at(end):
            self.release(seen, now)
        else:
            self._aim(end, now)
            if polarity:
                self._polarise(now)

    def release(self, seen: Evidence, now: int, *, halted: bool = False) -> None:
        seen.trust.stop(now)
        self._throw_ends = None
        self._waiting, self._cut_off = (), frozenset()
        in_flight = self.phase is Phase.UNLOCKING and not halted
        self.has_run = False
        # With direction contactors the pause also parts this throw from an opposite one.
        if self.polarity_on or self.design.singles or in_flight:
            self._enter(Phase.LOCKING, now + self.design.changeover)
        else:
            self._enter(Phase.RELEASING, now + self.design.prove_time)

    def supervise(self, seen: Evidence, now: int) -> None:
        """End a throw, in whichever phase, when something that it rests on has gone."""
        design, phase, contacts = self.design, self.phase, seen.contacts
        if inability := seen.hindrance(at_rest=phase is Phase.POLARISING):
            fault = seen.io_fault or diagnosis.contradiction(design, contacts)
            stopped = Fault(Trouble.STOPPED, cause=fault or inability)
            self._fail(stopped, seen, now, unable=not fault)
        elif hasty := seen.trust.hasty:
            self._fail(Fault(Trouble.STOPPED, cause=hasty), seen, now)
        elif phase in DRIVEN and not seen.are_up(held := self._held()):
            self._fail(self._of(Trouble.DROPPED_IN_THROW, held, seen, up=True), seen, now)
        elif phase not in TURNING and not seen.are_down(idle := self._idle()):
            self._fail(self._of(Trouble.STUCK_UP, idle, seen, up=False), seen, now)
        elif phase in RUNNING and not self._wr_is_set(seen):
            left = diagnosis.of_direction(Trouble.LEFT_IN_THROW, design, contacts, self.target)
            self._fail(left, seen, now)
        elif due(self._throw_ends, now) and not seen.has_reached(self.target):
            distrust = seen.distrust_of(self.target)
            self._fail(diagnosis.lateness(design, contacts, self.target, distrust), seen, now)
        elif due(self._throw_ends, now):
            self.release(seen, now)

    def step(self, seen: Evidence, now: int) -> None:
        overdue = due(self._step_ends, now)
        match self.phase:
            case Phase.REST:
                seen.trust.compare(seen.contacts, now, at_rest=True)
                self._drop_polarity(seen)
            case Phase.PARTING:
                self._prove_parted(seen, now, overdue)
            case Phase.POLARISING | Phase.REVERSING:
                self._settle(seen, now, overdue)
            case Phase.UNLOCKING:
                self._prove_unlocked(seen, now, overdue)
            case Phase.SETTING:
                self._prove_direction(seen, now, overdue)
            case Phase.STARTING | Phase.SPACING | Phase.MOVING:
                seen.trust.compare(seen.contacts, now, at_rest=False)
                self._run(seen, now, overdue)
            case Phase.LOCKING:
                if overdue:
                    self._enter(Phase.RELEASING, now + self.design.prove_time)
            case Phase.RELEASING:
                self._prove_released(seen, now, overdue)
            case _:
                assert_never(self.phase)

    def _aim(self, end: End, now: int) -> None:
        self.target = end
        self._waiting, self._cut_off = self.design.staggered, frozenset()
        self._throw_ends = now + self.design.move_timeout
        self.owes_failure = True

    def _polarise(self, now: int) -> None:
        self._set_polarity()
        self._enter(Phase.POLARISING, now + self.design.changeover)

    def _set_polarity(self) -> None:
        self.polarity_on = isinstance(self.design.drive, Polarity) and self.target is End.REVERSE

    def _turn(self, end: End, seen: Evidence, now: int) -> None:
        """A relay may be in flight although its contacts have not changed, so all is set anew."""
        design = self.design
        # A contactor that has not answered yet reads as down, and may still pick.
        pause = max(design.changeover, design.prove_time if self._picking() else 0)
        seen.trust.turn(now, running=self.phase in RUNNING)
        self._aim(end, now)
        if not self._idle():
            self._set_polarity()
        elif self.phase in TURNING:
            return  # nothing has been picked since the last change of mind
        self._enter(Phase.REVERSING, now + pause)

    def _prove_parted(self, seen: Evidence, now: int, overdue: bool) -> None:
        if seen.are_down(idle := self._idle()):
            self._enter(Phase.REVERSING, now + self.design.changeover)
        elif overdue:
            self._fail(self._of(Trouble.NOT_DROPPED, idle, seen, up=False), seen, now)

    def _settle(self, seen: Evidence, now: int, overdue: bool) -> None:
        if not seen.are_down(self._idle()):
            self._enter(Phase.PARTING, now + self.design.prove_time)
        elif overdue:
            self._set_polarity()
            self._enter(Phase.UNLOCKING, now + self.design.prove_time)

    def _prove_unlocked(self, seen: Evidence, now: int, overdue: bool) -> None:
        if seen.are_up(held := self._held()):
            if self.design.directions:
                seen.trust.start(None, seen.contacts, now)
            self._enter(Phase.SETTING, now + self.design.prove_time)
        elif overdue:
            self._fail(self._of(Trouble.NOT_PICKED, held, seen, up=True), seen, now)

    def _prove_direction(self, seen: Evidence, now: int, overdue: bool) -> None:
        design = self.design
        if self._wr_is_set(seen) and seen.are_up(self._picking()):
            seen.trust.run(None, self.target, now)
            self.has_run = bool(design.directions) and not (design.lock or design.isolator)
            if self._waiting and not seen.has_reached(self.target):
                self._start_next(seen, now)
            else:
                self._enter(Phase.MOVING, None)
        elif overdue:
            kind = Trouble.NOT_SET if design.control else Trouble.NOT_PICKED
            self._fail(diagnosis.of_direction(kind, design, seen.contacts, self.target), seen, now)

    def _run(self, seen: Evidence, now: int, overdue: bool) -> None:
        if seen.has_reached(self.target):
            self.failed = None
            self.release(seen, now)
            return
        if self.design.cut_off is CutOff.INDIVIDUAL:
            self._cut_off |= {
                each.contactor.coil
                for each in self.design.machines
                if each.contactor
                and each.contactor.coil not in self._cut_off
                and each.contactor not in self._waiting
                and seen.proves(each.detection, self.target)
            }
        if self.phase is Phase.STARTING:
            self._prove_started(seen, now, overdue)
        elif overdue:
            self._start_next(seen, now)

    def _start_next(self, seen: Evidence, now: int) -> None:
        seen.trust.start(self._waiting[0], seen.contacts, now)
        self._enter(Phase.STARTING, now + self.design.prove_time)

    def _prove_started(self, seen: Evidence, now: int, overdue: bool) -> None:
        if seen.are_up(picking := self._picking()):
            seen.trust.run(self._waiting[0], self.target, now)
            self._waiting = self._waiting[1:]
            if self._waiting:
                self._enter(Phase.SPACING, now + self.design.stagger)
            else:
                self._enter(Phase.MOVING, None)
        elif overdue:
            self._fail(self._of(Trouble.NOT_PICKED, picking, seen, up=True), seen, now)

    def _prove_released(self, seen: Evidence, now: int, overdue: bool) -> None:
        stuck = not seen.are_down(self.design.relays)
        if stuck and not overdue:
            return
        if stuck and self.owes_failure:
            self._report(self._of(Trouble.NOT_DROPPED, self.design.relays, seen, up=False))
        # Only now, since a trailing contact may go back a moment after the detection has made.
        elif self.owes_failure and (trailed := diagnosis.trailing(self.design, seen.contacts)):
            self._report(Fault(Trouble.STILL_TRAILED, state=self.target.value, cause=trailed))
        self.owes_failure = False
        self._enter(Phase.REST, None)

    def _drop_polarity(self, seen: Evidence) -> None:
        # Dropping the polarity under a WLR that is seen to be up would throw the point to normal.
        if self.polarity_on and (lock := self.design.lock):
            contacts = seen.contacts
            self.polarity_on = not (released(lock.up, contacts) or made(lock.up, contacts) is None)

    def _fail(self, cause: Fault, seen: Evidence, now: int, *, unable: bool = False) -> None:
        self._report(cause, unable=unable)
        self.release(seen, now)

    def _report(self, cause: Fault, *, unable: bool = False) -> None:
        self.failed = cause
        self.failures += (Failure(cause, unable),)
        self.owes_failure = False

    def _enter(self, phase: Phase, ends: int | None) -> None:
        self.phase = phase
        self._step_ends = ends

    def _held(self) -> tuple[Relay, ...]:
        """The relays that are fed, but for one whose proof is the present step."""
        if self.phase not in UNLOCKED:
            return ()
        fed = [x for x in self.design.unlock if x not in self._waiting]
        held = tuple([relay for relay in fed if relay.coil not in self._cut_off])
        return held + self._direction() if self.phase in RUNNING else held

    def _picking(self) -> tuple[Relay, ...]:
        if self.phase is Phase.STARTING:
            return self._waiting[:1]
        return self._direction() if self.phase is Phase.SETTING else ()

    def _idle(self) -> tuple[Relay, ...]:
        """The contactors whose turn it is not, and which must be proven down."""
        if not (contactors := self.design.directions + self._waiting):
            return ()
        fed = self._held() + self._picking()
        return tuple(relay for relay in contactors if relay not in fed)

    def _direction(self) -> tuple[Relay, ...]:
        drive = self.design.drive
        return (drive.of(self.target),) if isinstance(drive, Contactors) else ()

    def _wr_is_set(self, seen: Evidence) -> bool:
        return self.design.control is None or seen.proves(self.design.control, self.target)

    def _of(self, kind: Trouble, relays: tuple[Relay, ...], seen: Evidence, *, up: bool) -> Fault:
        return diagnosis.of_relays(kind, self.design, seen.contacts, relays, up=up)
