"""A point: WR, WLR, and machines that are fed through WLR or through a contactor each."""

from collections.abc import Set
from dataclasses import dataclass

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
class PointWiring:
    control: ControlWiring
    lock: RelayWiring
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

    def __init__(self, position: Position, release: int, transit: int) -> None:
        self.position = position
        self.wake: int | None = None
        self._release = release
        self._transit = transit
        self._heading = position

    def settle(self, pull: Position | None, now: int) -> None:
        if self.wake is not None and self.wake <= now:
            if self.position is Position.BETWEEN:
                self.position, self.wake = self._heading, None
            else:
                self.position, self.wake = Position.BETWEEN, now + self._transit
        if self.position is Position.BETWEEN:
            return
        if pull is None or pull is self.position:
            self.wake = None
        elif self.wake is None:
            self._heading, self.wake = pull, now + self._release


class Point(Model):
    def __init__(self, wiring: PointWiring) -> None:
        self.wiring = wiring
        control = wiring.control
        self.control = PolarisedRelay(wiring.lies, control.release, control.transit)
        self.machines = {each.name: Machine(each, wiring.lies) for each in wiring.machines}
        contactors = (each.contactor for each in wiring.machines)
        relays = filter(None, (wiring.lock, wiring.isolator, *contactors))
        self.relays = {each.coil: Relay(each) for each in relays}
        self._control_coils = tuple(filter(None, (control.normal_coil, control.reverse_coil)))
        self._powered = True

    @property
    def position(self) -> Position:
        """An end only if every machine is locked there."""
        positions = {machine.position for machine in self.machines.values()}
        return positions.pop() if len(positions) == 1 else Position.BETWEEN

    @property
    def moving(self) -> bool:
        return any(machine.moving for machine in self.machines.values())

    @property
    def coils(self) -> tuple[str, ...]:
        return (*self._control_coils, *self.relays)

    @property
    def own_faults(self) -> list[Fault]:
        faults: list[Fault] = [NoMotorPower()]
        if self.wiring.control.normal_coil is None:
            faults.append(StuckOff(self.wiring.control.reverse_coil))
        for name in self.machines:
            faults += Obstruction(name), Trailing(name), Trailing(name, through=True)
        return faults

    @property
    def wake(self) -> int | None:
        return earliest(self.control.wake, super().wake, *(x.wake for x in self.machines.values()))

    def parts(self) -> list[Part]:
        control = self.wiring.control.contacts, self.control.position
        machines = ((each.wiring.contacts, each.position) for each in self.machines.values())
        return [control, (self.wiring.supply, self._powered), *super().parts(), *machines]

    def settle(self, fed: Set[str], faults: Faults, now: int) -> None:
        self._powered = NoMotorPower() not in faults
        super().settle(fed, faults, now)
        self.control.settle(self._pull(fed, faults), now)
        direction = self.control.position
        for machine in self.machines.values():
            is_fed = self._passes(machine.wiring.contactor or self.wiring.lock)
            runs = self._powered and is_fed and direction is not Position.BETWEEN
            machine.settle(direction if runs else None, faults, now)

    def _passes(self, relay: RelayWiring) -> bool:
        """Whether a feed gets through this relay and the isolator."""
        return all(self.relays[each.coil].up for each in (relay, self.wiring.isolator) if each)

    def _pull(self, fed: Set[str], faults: Faults) -> Position | None:
        """Which way WR's coils pull it, if they do."""
        control = self.wiring.control
        cut_off = not self._passes(self.wiring.lock)
        if cut_off or any(Welded(coil) in faults for coil in self._control_coils):
            return None
        reverse = control.reverse_coil in fed and StuckOff(control.reverse_coil) not in faults
        if control.normal_coil is None:
            normal = not reverse and DeadRelay(control.reverse_coil) not in faults
        else:
            normal = control.normal_coil in fed
        if normal == reverse:
            return None
        return Position.NORMAL if normal else Position.REVERSE
