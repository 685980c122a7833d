"""A point: the sequence of a throw, and what makes a point unable to move."""

from enum import Enum, auto
from typing import NamedTuple, assert_never

from gateway.elements.distrust import Suspects
from gateway.elements.fault import Fault, Trouble, astray, disobeyed, distrusted, io_fault, metered
from gateway.elements.logic import Contacts, Relay, inputs_of, made, released
from gateway.elements.point.design import CutOff, Detection, End, PointDesign, Polarity
from gateway.elements.point.detection import (
    Indication,
    amiss,
    contradiction,
    detected,
    detection_fault,
    doubts,
    indicate,
    proven,
    shortfall,
)
from gateway.elements.point.trust import Trust
from gateway.times import due, earliest


class Phase(Enum):
    """A throw runs down this list. Those marked "polarity" serve a WR with one output."""

    REST = auto()
    POLARISING = auto()  # polarity: its relay settles before WLR may pick
    REVERSING = auto()  # WR settles after a change of mind, before it is driven again
    UNLOCKING = auto()  # WLR and the contactors are picked, and must all prove up
    SETTING = auto()  # WR is driven, and must prove
    MOVING = auto()  # the machines run until every one detects the end
    LOCKING = auto()  # polarity: a WLR that had only just picked gets the time to show it
    RELEASING = auto()  # the coils are off, and every relay must prove down


UNLOCKED = (Phase.REVERSING, Phase.UNLOCKING, Phase.SETTING, Phase.MOVING)
THROWING = (*UNLOCKED, Phase.POLARISING)


class Failure(NamedTuple):
    """A command that has not been, and will not be, carried out in full."""

    cause: Fault
    unable: bool = False
    """Nothing went wrong in the throw itself: the point is unable to move."""


class Point:
    def __init__(self, design: PointDesign) -> None:
        self.design = design
        self.phase = Phase.REST
        self.target = End.NORMAL
        """Where the present throw goes; it has no meaning at rest."""
        self._contacts: Contacts = dict.fromkeys(design.inputs)
        self._io_fault = io_fault(self._contacts, ())
        self._trust = Trust(design)
        self._next: End | None = None  # commanded, and not yet begun
        self._polarity_on = False
        self._cut_off: frozenset[str] = frozenset()  # the coils of machines that have arrived
        self._step_ends: int | None = None
        self._throw_ends: int | None = None
        self._failed: Fault | None = None  # why the last throw failed, until one succeeds
        self._owes_failure = False  # a throw is answered with one failure at most
        self._failures: tuple[Failure, ...] = ()

    @property
    def indication(self) -> Indication:
        at_rest = self.phase is Phase.REST
        return indicate(self.design, self._contacts, self._trust.suspects, at_rest=at_rest)

    @property
    def suspects(self) -> Suspects:
        return self._trust.caught(self._leaving())

    @property
    def inability(self) -> Fault | None:
        """Why the point is unable to move, if it is."""
        if self._io_fault:
            return self._io_fault
        able = self.design.able
        if able is not None and not made(able, self._contacts):
            return disobeyed(Trouble.NOT_ENABLED, "able", self._contacts, able, up=True)
        if self.phase in (Phase.REST, Phase.POLARISING) and (stuck := self._not_down()):
            return self._of_relays(Trouble.UP_AT_REST, stuck, up=False)
        return contradiction(self.design, self._contacts)

    @property
    def outputs(self) -> frozenset[str]:
        drive = self.design.drive
        coils = [relay.coil for relay in self._fed()]
        if isinstance(drive, Polarity):
            if self._polarity_on:
                coils.append(drive.coil)
        elif self.phase in (Phase.SETTING, Phase.MOVING):
            coils.append(drive.normal if self.target is End.NORMAL else drive.reverse)
        return frozenset(coils)

    @property
    def faults(self) -> dict[str, Fault]:
        faults = {}
        if self._failed:
            faults["throw"] = self._failed
        if inability := self.inability:
            if inability.kind is Trouble.BOTH_ENDS:  # the contact that was there first is sound
                liars = distrusted(self._trust.suspects).at_fault
                wrong = tuple(name for name in inability.at_fault if name in liars)
                inability = inability._replace(at_fault=wrong or inability.at_fault)
            faults["ability"] = Fault(Trouble.UNABLE, cause=inability)
        if self.phase is Phase.REST and not self._io_fault:
            lost = detection_fault(self.design, self._contacts, failed=bool(self._failed))
            faults |= {"detection": lost} if lost else {}
        if suspects := self._trust.faulty(self._leaving()):
            faults["trust"] = distrusted(suspects)
        return faults

    @property
    def wake(self) -> int | None:
        return earliest(self._step_ends, self._throw_ends, self._trust.wake)

    def take_failures(self) -> tuple[Failure, ...]:
        failures, self._failures = self._failures, ()
        return failures

    def distrust(self, suspects: Suspects) -> None:
        self._trust.suspects |= suspects

    def move(self, end: End, now: int) -> None:
        if self.phase not in THROWING:
            self._next = end
        elif end is not self.target:
            self._reverse(end, now)
        self.tick(now)

    def sense(self, contacts: Contacts, dead_coils: frozenset[str], now: int) -> None:
        was_blind = self._io_fault is not None
        self._contacts = contacts
        self._io_fault = io_fault(contacts, dead_coils)
        self._trust.sense(contacts, now, was_blind=was_blind)
        drive = self.design.drive
        if isinstance(drive, Polarity) and drive.coil in dead_coils:
            self._polarity_on = False  # it fell with its device, and must not return with it
        self.tick(now)

    def link_lost(self, now: int) -> None:
        """A throw that has unlocked finishes: a point left in mid-stroke is the greater danger."""
        self._next = None
        if self._yet_to_move():
            self._release(now)
        self.tick(now)

    def halt(self, now: int) -> None:
        self._next = None
        if self.phase in THROWING:
            self._release(now)
        self._owes_failure = False
        self.tick(now)

    def tick(self, now: int) -> None:
        self._trust.tick(now)
        before = None
        while self.phase is not before:
            before = self.phase
            if self.phase in THROWING:
                self._supervise(now)
            elif self._next is not None:
                self._consider(self._next, now)
                if self.phase in THROWING:
                    return  # just begun, from a proven rest: no relay can have answered yet
            self._step(now)

    def _consider(self, end: End, now: int) -> None:
        """A command may wait for the last throw to release, but never for a fault to clear."""
        # WR is asked first, which is quicker and mostly settles it.
        if detected(self.design.control, self._contacts) is end and self.indication.end is end:
            self._next = None
        elif inability := self.inability:
            self._next = None
            self._failures += (Failure(inability, unable=True),)
        elif self.phase is Phase.REST:
            self._next = None
            # A proven position is not given up for one that could not be proven.
            if (distrust := self._distrust_of(end)) and self.indication.end:
                self._failures += (Failure(distrust),)
            else:
                self._begin(end, now)

    def _begin(self, end: End, now: int) -> None:
        self._trust.begin(now)
        self._aim(end, now)
        if isinstance(self.design.drive, Polarity):
            self._enter(Phase.POLARISING, now + self.design.changeover)
        else:
            self._enter(Phase.UNLOCKING, now + self.design.prove_time)

    def _reverse(self, end: End, now: int) -> None:
        if self.phase is Phase.MOVING:
            self._trust.set_off(now)
        # A polarity output acts on WR as soon as WLR picks; two coils wait for the proof.
        polarity = isinstance(self.design.drive, Polarity)
        if self.phase is not (Phase.POLARISING if polarity else Phase.UNLOCKING):
            # WR may be in flight although its contacts have not changed, so it is set anew.
            self._aim(end, now)
            self._enter(Phase.REVERSING, now + self.design.changeover)
        elif self.indication.end is end:
            self._release(now)
        else:
            self._aim(end, now)
            if polarity:
                self._enter(Phase.POLARISING, now + self.design.changeover)

    def _aim(self, end: End, now: int) -> None:
        self.target = end
        self._polarity_on = isinstance(self.design.drive, Polarity) and end is End.REVERSE
        self._cut_off = frozenset()
        self._throw_ends = now + self.design.move_timeout
        self._owes_failure = True

    def _supervise(self, now: int) -> None:
        """End a throw, in whichever phase, when something that it rests on has gone."""
        if inability := self.inability:
            fault = self._io_fault or contradiction(self.design, self._contacts)
            self._fail(Fault(Trouble.STOPPED, cause=fault or inability), now, unable=not fault)
        elif hasty := self._trust.hasty:
            self._fail(Fault(Trouble.STOPPED, cause=hasty), now)
        elif self.phase in (Phase.SETTING, Phase.MOVING) and (dropped := self._not_up()):
            self._fail(self._of_relays(Trouble.DROPPED_IN_THROW, dropped, up=True), now)
        elif self.phase is Phase.MOVING and not self._proves_target(self.design.control):
            self._fail(self._of_wr(Trouble.LEFT_IN_THROW), now)
        elif due(self._throw_ends, now) and self.indication.end is not self.target:
            self._fail(self._late(), now)
        elif due(self._throw_ends, now):
            self._release(now)

    def _step(self, now: int) -> None:
        overdue = due(self._step_ends, now)
        match self.phase:
            case Phase.REST:
                self._trust.compare(self._contacts, now, at_rest=True)
                self._drop_polarity()
            case Phase.POLARISING | Phase.REVERSING:
                if overdue:
                    self._enter(Phase.UNLOCKING, now + self.design.prove_time)
            case Phase.UNLOCKING:
                self._prove_unlocked(now, overdue)
            case Phase.SETTING:
                self._prove_wr(now, overdue)
            case Phase.MOVING:
                self._trust.compare(self._contacts, now, at_rest=False)
                self._await_detection(now)
            case Phase.LOCKING:
                if overdue:
                    self._enter(Phase.RELEASING, now + self.design.prove_time)
            case Phase.RELEASING:
                self._prove_released(now, overdue)
            case _:
                assert_never(self.phase)

    def _prove_unlocked(self, now: int, overdue: bool) -> None:
        if not (down := self._not_up()):
            self._enter(Phase.SETTING, now + self.design.prove_time)
        elif overdue:
            self._fail(self._of_relays(Trouble.NOT_PICKED, down, up=True), now)

    def _prove_wr(self, now: int, overdue: bool) -> None:
        if self._proves_target(self.design.control):
            self._trust.run(self.target, now)
            self._enter(Phase.MOVING, None)
        elif overdue:
            self._fail(self._of_wr(Trouble.NOT_SET), now)

    def _await_detection(self, now: int) -> None:
        if self.indication.end is self.target:
            self._failed = None
            self._release(now)
        elif self.design.cut_off is CutOff.INDIVIDUAL:
            self._cut_off |= {
                machine.contactor.coil
                for machine in self.design.machines
                if machine.contactor and self._proves_target(machine.detection)
            }

    def _prove_released(self, now: int, overdue: bool) -> None:
        stuck = self._not_down()
        if stuck and not overdue:
            return
        if stuck and self._owes_failure:
            self._report(self._of_relays(Trouble.NOT_DROPPED, stuck, up=False))
        self._owes_failure = False
        self._enter(Phase.REST, None)

    def _drop_polarity(self) -> None:
        # Dropping the polarity under a WLR that is seen to be up would throw the point to normal.
        lock = self.design.lock.up
        if self._polarity_on and (
            released(lock, self._contacts) or made(lock, self._contacts) is None
        ):
            self._polarity_on = False

    def _fail(self, cause: Fault, now: int, *, unable: bool = False) -> None:
        self._report(cause, unable=unable)
        self._release(now)

    def _report(self, cause: Fault, *, unable: bool = False) -> None:
        self._failed = cause
        self._failures += (Failure(cause, unable),)
        self._owes_failure = False

    def _release(self, now: int) -> None:
        self._trust.stop(now)
        self._throw_ends = None
        self._cut_off = frozenset()
        if self._polarity_on:
            self._enter(Phase.LOCKING, now + self.design.changeover)
        else:
            self._enter(Phase.RELEASING, now + self.design.prove_time)

    def _enter(self, phase: Phase, ends: int | None) -> None:
        self.phase = phase
        self._step_ends = ends

    def _fed(self) -> list[Relay]:
        if self.phase not in UNLOCKED:
            return []
        return [relay for relay in self.design.unlock if relay.coil not in self._cut_off]

    def _not_up(self) -> list[Relay]:
        return [relay for relay in self._fed() if not made(relay.up, self._contacts)]

    def _not_down(self) -> list[Relay]:
        return [relay for relay in self.design.unlock if not released(relay.up, self._contacts)]

    def _proves_target(self, detection: Detection) -> bool:
        return proven(self.design, detection, self._contacts, self._trust.suspects) is self.target

    def _yet_to_move(self) -> bool:
        if isinstance(self.design.drive, Polarity):
            return self.phase is Phase.POLARISING
        return self.phase is Phase.UNLOCKING and self.indication.end is self.target.opposite

    def _leaving(self) -> End | None:
        return self.target.opposite if self.phase in THROWING else None

    def _distrust_of(self, end: End) -> Fault | None:
        """Why an end could not be proven even if the point lay there."""
        if not (suspects := self._trust.suspects):
            return None
        circuits = (each.of(end) for each in self.design.detections)
        found = [x for each in circuits for x in doubts(self.design, each, suspects)]
        return distrusted(found) if found else None

    def _late(self) -> Fault:
        fault = shortfall(Trouble.LATE, self.design, self._contacts, self.target)
        if not fault and (distrust := self._distrust_of(self.target)):
            fault = Fault(Trouble.UNPROVEN, state=self.target.value, cause=distrust)
        return (fault or self._of_wr(Trouble.LATE))._replace(time=self.design.move_timeout)

    def _of_relays(self, kind: Trouble, relays: list[Relay], *, up: bool) -> Fault:
        owners = {each.contactor: f"{each.name} contactor" for each in self.design.machines}
        owners[self.design.isolator] = "isolator"
        parts = tuple(owners.get(relay, "lock relay") for relay in relays)
        circuits = [relay.up for relay in relays]
        seen, wrong = metered(self._contacts, *circuits), astray(self._contacts, *circuits, up=up)
        return Fault(kind, parts, seen, wrong, time=self.design.prove_time)

    def _of_wr(self, kind: Trouble) -> Fault:
        design, end = self.design, self.target
        near = design.control.of(end)
        seen = metered(self._contacts, near, design.control.of(end.opposite))
        # If it stands as it should, then it is not believed.
        wrong = amiss(design, design.control, self._contacts, end) or inputs_of(near)
        return Fault(kind, ("WR",), seen, wrong, state=end.value, time=design.prove_time)
