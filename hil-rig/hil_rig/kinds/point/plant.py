"""A point: WR or two direction contactors, the relays in its motors' feed, and its machines."""

from collections.abc import Iterable, Set
from dataclasses import dataclass
from math import inf

from gateway.times import MS, earliest
from hil_rig.kinds.point.machine import Machine, MachineWiring, Obstruction, Position, Trailing
from hil_rig.plant.apparatus import Model
from hil_rig.plant.faults import DeadRelay, Fault, Faults, Welded
from hil_rig.plant.relays import Contact, Part, Relay, RelayWiring


@dataclass(frozen=True, slots=True)
class NoMotorPower(Fault):
    """The supply of all the point's motors has failed."""


@dataclass(frozen=True, slots=True)
class StuckOff(Fault):
    """A polarity output never comes on. Unlike a dead relay, WR is then pulled to normal."""

    relay: str


@dataclass(frozen=True, slots=True)
class ControlWiring:
    """WR. Without a normal coil it has one polarity feed: on for reverse, off for normal."""

    normal_coil: str | None
    reverse_coil: str
    contacts: tuple[Contact, ...]
    release: int = 15 * MS
    """Shorter than WLR's drop, so that a polarity feed removed too early does throw WR back."""
    transit: int = 15 * MS


@dataclass(frozen=True, slots=True)
class DirectionWiring:
    """Each feeds the motors over the other's back contact, so with both up they have no feed."""

    normal: RelayWiring
    reverse: RelayWiring


@dataclass(frozen=True, slots=True)
class PointWiring:
    control: ControlWiring | DirectionWiring | None
    """None for a point that is thrown by hand."""
    lock: RelayWiring | None
    machines: tuple[MachineWiring, ...]
    supply: tuple[Contact, ...] = ()
    """Contacts of a monitor of the motor supply."""
    lies: Position = Position.NORMAL
    isolator: RelayWiring | None = None
    """Its front contacts are in the feed of WR's coils and of every motor."""

    def model(self) -> "Point":
        return Point(self)


class PolarisedRelay:
    """WR. It stays where it was put and, once its contacts have parted, goes over by itself."""

    def __init__(self, wiring: ControlWiring, position: Position) -> None:
        self.wiring = wiring
        self.coils = tuple(filter(None, (wiring.normal_coil, wiring.reverse_coil)))
        self.position = position
        self.wake: int | None = None
        self._heading = position

    def pull(self, fed: Set[str], faults: Faults) -> Position | None:
        """Which way its coils pull it, if they do, while their feed is not cut."""
        wiring = self.wiring
        if any(Welded(coil) in faults for coil in self.coils):
            return None
        reverse = wiring.reverse_coil in fed and StuckOff(wiring.reverse_coil) not in faults
        if wiring.normal_coil is None:
            normal = not reverse and DeadRelay(wiring.reverse_coil) not in faults
        else:
            normal = wiring.normal_coil in fed
        if normal == reverse:
            return None
        return Position.NORMAL if normal else Position.REVERSE

    def settle(self, pull: Position | None, now: int) -> None:
        if self.wake is not None and self.wake <= now:
            if self.position is Position.BETWEEN:
                self.position, self.wake = self._heading, None
            else:
                self.position, self.wake = Position.BETWEEN, now + self.wiring.transit
        if self.position is Position.BETWEEN:
            return
        if pull is None or pull is self.position:
            self.wake = None
        elif self.wake is None:
            self._heading, self.wake = pull, now + self.wiring.release


class Point(Model):
    def __init__(self, wiring: PointWiring) -> None:
        self.wiring = wiring
        self.control: PolarisedRelay | None = None
        directions: tuple[RelayWiring, ...] = ()
        if isinstance(control := wiring.control, ControlWiring):
            self.control = PolarisedRelay(control, wiring.lies)
        elif control:
            directions = control.normal, control.reverse
        self.machines = {each.name: Machine(each, wiring.lies) for each in wiring.machines}
        contactors = (each.contactor for each in wiring.machines)
        relays = filter(None, (*directions, wiring.lock, wiring.isolator, *contactors))
        self.relays = {each.coil: Relay(each) for each in relays}
        self.set_for = wiring.lies
        """The way that WR lies, or the end of the direction contactor that was last up alone."""
        self._powered = True
        self._hand: Position | None = None

    @property
    def position(self) -> Position:
        """An end only if every machine is locked there."""
        positions = {machine.position for machine in self.machines.values()}
        return positions.pop() if len(positions) == 1 else Position.BETWEEN

    @property
    def moving(self) -> bool:
        return any(machine.moving for machine in self.machines.values())

    @property
    def starts(self) -> list[int]:
        """Of the running motors that have a contactor each, the earliest first."""
        switched = (each for each in self.machines.values() if each.wiring.contactor)
        return sorted(each.started for each in switched if each.started is not None)

    @property
    def latest_gap(self) -> float:
        """Between the last two of those starts."""
        starts = self.starts
        return starts[-1] - starts[-2] if len(starts) > 1 else inf

    @property
    def coils(self) -> tuple[str, ...]:
        return (*(self.control.coils if self.control else ()), *self.relays)

    @property
    def own_faults(self) -> list[Fault]:
        faults: list[Fault] = [NoMotorPower()] if self.wiring.control else []
        if self.control and self.control.wiring.normal_coil is None:
            faults.append(StuckOff(self.control.wiring.reverse_coil))
        for name in self.machines:
            faults += Obstruction(name), Trailing(name), Trailing(name, through=True)
        return faults

    @property
    def wake(self) -> int | None:
        control = self.control.wake if self.control else None
        return earliest(control, super().wake, *(x.wake for x in self.machines.values()))

    def feed_of(self, machine: Machine) -> list[RelayWiring]:
        """The relays that must be up for its motor to run the way that the point is set for."""
        wiring, contactor = self.wiring, machine.wiring.contactor
        feed = [wiring.isolator, contactor, None if contactor and self.control else wiring.lock]
        if isinstance(pair := wiring.control, DirectionWiring):
            feed.append(pair.normal if self.set_for is Position.NORMAL else pair.reverse)
        return list(filter(None, feed))

    def operate(self, place: str, on: bool) -> None:
        """A hand throws it there, and lets go when it will move no further."""
        if self.wiring.control:
            raise ValueError("only a point that has no drive is thrown by hand")
        self._hand = Position(place) if on else None

    def parts(self) -> list[Part]:
        machines = self.machines.values()
        parts: list[Part] = []
        if self.control:
            parts.append((self.control.wiring.contacts, self.control.position))
        parts += (self.wiring.supply, self._powered), *super().parts()
        parts += ((each.wiring.contacts, each.position) for each in machines)
        # Where machines share such a contact, any one of them works it.
        forced = {contact for each in machines if each.forced for contact in each.wiring.trailed}
        parts += (((x,), x in forced) for each in machines for x in each.wiring.trailed)
        return parts

    def settle(self, fed: Set[str], faults: Faults, now: int) -> None:
        self._powered = NoMotorPower() not in faults
        super().settle(fed, faults, now)
        is_set = self._set(fed, faults, now)
        for machine in self.machines.values():
            runs = is_set and self._powered and self._are_up(self.feed_of(machine))
            machine.settle(self.set_for if runs else self._hand, faults, now)
        if self._hand and not self.moving:
            self._hand = None
            self.settle(fed, faults, now)

    def _set(self, fed: Set[str], faults: Faults, now: int) -> bool:
        """Whether the motors are given a direction."""
        if wr := self.control:
            free = self._are_up((self.wiring.lock, self.wiring.isolator))
            wr.settle(wr.pull(fed, faults) if free else None, now)
            self.set_for = wr.position
            return wr.position is not Position.BETWEEN
        if not isinstance(pair := self.wiring.control, DirectionWiring):
            return False
        normal, reverse = self.relays[pair.normal.coil].up, self.relays[pair.reverse.coil].up
        if normal != reverse:
            self.set_for = Position.NORMAL if normal else Position.REVERSE
        return normal != reverse

    def _are_up(self, relays: Iterable[RelayWiring | None]) -> bool:
        return all(self.relays[each.coil].up for each in relays if each)
