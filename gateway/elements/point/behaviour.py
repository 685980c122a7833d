"""A point: the sequence of a throw, and what makes a point unable to move."""

from enum import Enum, auto
from typing import assert_never

from gateway.elements.distrust import Suspects, distrust_in_words
from gateway.elements.element import io_fault
from gateway.elements.logic import Contacts, Relay, describe, made, released
from gateway.elements.point.design import CutOff, Detection, End, PointDesign, Polarity
from gateway.elements.point.detection import (
    Indication,
    contradiction,
    detected,
    detection_fault,
    doubts,
    indicate,
    proven,
    shortfall,
)
from gateway.elements.point.trust import Trust
from gateway.frozen import frozen
from gateway.times import due, earliest, spoken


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


@frozen
class Failure:
    """A command that has not been, and will not be, carried out in full."""

    cause: str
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
        self._failed: str | None = None  # why the last throw failed, until one succeeds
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
    def inability(self) -> str | None:
        """Why the point is unable to move, if it is."""
        if self._io_fault:
            return self._io_fault
        able = self.design.able
        if able is not None and not made(able, self._contacts):
            return describe(self._contacts, able)
        if self.phase in (Phase.REST, Phase.POLARISING) and (stuck := self._not_down()):
            return self._name(stuck, "up at rest")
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
    def alarms(self) -> dict[str, str]:
        alarms = {}
        if self._failed:
            alarms["throw"] = self._failed
        if inability := self.inability:
            alarms["ability"] = f"unable to move: {inability}"
        readable_at_rest = self.phase is Phase.REST and not self._io_fault
        if readable_at_rest and (fault := detection_fault(self.design, self._contacts)):
            alarms["detection"] = fault
        if suspects := self._trust.faulty(self._leaving()):
            alarms["trust"] = distrust_in_words(suspects)
        return alarms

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
            self._failures += (Failure(f"cannot move {end.value}: {inability}", unable=True),)
        elif self.phase is Phase.REST:
            self._next = None
            # A proven position is not given up for one that could not be proven.
            if (distrust := self._distrust_of(end)) and self.indication.end:
                self._failures += (Failure(f"cannot move {end.value}: {distrust}"),)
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
            self._fail(f"throw stopped: {fault or inability}", now, unable=not fault)
        elif hasty := self._trust.hasty:
            self._fail(f"throw stopped: {hasty}", now)
        elif self.phase in (Phase.SETTING, Phase.MOVING) and (dropped := self._not_up()):
            self._fail(self._name(dropped, "dropped during the throw"), now)
        elif self.phase is Phase.MOVING and not self._proves_target(self.design.control):
            self._fail(self._name_wr(f"left {self.target.value} during the throw"), now)
        elif due(self._throw_ends, now) and self.indication.end is not self.target:
            self._fail(self._name_late(), now)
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
            self._fail(self._name(down, f"did not pick in {spoken(self.design.prove_time)}"), now)

    def _prove_wr(self, now: int, overdue: bool) -> None:
        if self._proves_target(self.design.control):
            self._trust.run(self.target, now)
            self._enter(Phase.MOVING, None)
        elif overdue:
            late = f"did not prove {self.target.value} in {spoken(self.design.prove_time)}"
            self._fail(self._name_wr(late), now)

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
            self._report(self._name(stuck, f"did not drop in {spoken(self.design.prove_time)}"))
        self._owes_failure = False
        self._enter(Phase.REST, None)

    def _drop_polarity(self) -> None:
        # Dropping the polarity under a WLR that is seen to be up would throw the point to normal.
        lock = self.design.lock.up
        if self._polarity_on and (
            released(lock, self._contacts) or made(lock, self._contacts) is None
        ):
            self._polarity_on = False

    def _fail(self, cause: str, now: int, *, unable: bool = False) -> None:
        self._report(cause, unable=unable)
        self._release(now)

    def _report(self, cause: str, *, unable: bool = False) -> None:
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

    def _distrust_of(self, end: End) -> str | None:
        """Why an end could not be proven even if the point lay there."""
        if not (suspects := self._trust.suspects):
            return None
        circuits = (each.of(end) for each in self.design.detections)
        found = [x for each in circuits for x in doubts(self.design, each, suspects)]
        return distrust_in_words(found) if found else None

    def _name_late(self) -> str:
        machines, states = shortfall(self.design, self._contacts, self.target)
        in_time = f"{self.target.value} in {spoken(self.design.move_timeout)}"
        if machines:
            return f"{machines} did not reach {in_time} ({states})"
        if distrust := self._distrust_of(self.target):
            return f"did not prove {in_time}, {distrust}"
        return self._name_wr(f"did not reach {in_time}")

    def _name(self, relays: list[Relay], fault: str) -> str:
        owners = {each.contactor: f"{each.name} contactor" for each in self.design.machines}
        owners[self.design.isolator] = "isolator"
        names = " and ".join(owners.get(relay, "lock relay") for relay in relays)
        return f"{names} {fault} ({describe(self._contacts, *(relay.up for relay in relays))})"

    def _name_wr(self, fault: str) -> str:
        control = self.design.control
        ends = control.of(self.target), control.of(self.target.opposite)
        return f"WR {fault} ({describe(self._contacts, *ends)})"
