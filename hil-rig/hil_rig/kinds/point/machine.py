"""A point machine: motor, lock and circuit controller."""

from dataclasses import dataclass
from enum import Enum

from gateway.times import SECOND
from hil_rig.plant.faults import Fault, Faults
from hil_rig.plant.relays import Contact, RelayWiring


class Position(Enum):
    NORMAL = "normal"
    REVERSE = "reverse"
    BETWEEN = "between"


@dataclass(frozen=True, slots=True)
class Obstruction(Fault):
    """A stone in the open blade: the machine cannot reach the end opposite to its last one."""

    machine: str


@dataclass(frozen=True, slots=True)
class Trailing(Fault):
    """A train forces the machine out of its lock or, if `through`, to the other end.

    The repair cranks it back, unless it has been thrown since. A contact that reports trailing does
    so until the repair, or until a throw has brought the machine to an end.
    """

    machine: str
    through: bool = False


@dataclass(frozen=True, slots=True)
class MachineWiring:
    name: str
    contacts: tuple[Contact, ...]
    contactor: RelayWiring | None = None
    """None for a conventional machine, whose motor is fed through WLR."""
    travel: int = 3 * SECOND
    """The motor's running time from end to end. The first twentieth withdraws the lock."""
    trailed: tuple[Contact, ...] = ()
    """Those that report that it has been forced."""


class Machine:
    """`position` is an end only while the machine is locked there."""

    def __init__(self, wiring: MachineWiring, position: Position) -> None:
        self.wiring = wiring
        self.position = position
        self.run_time = 0
        """How long the motor has moved the machine, in all."""
        self.running: Position | None = None
        """Where its motor is taking it, even if that only slips against an obstruction."""
        self.started: int | None = None
        """When that motor drew its starting current."""
        self.forced = False
        self.wake: int | None = None
        self._ends = {Position.NORMAL: 0, Position.REVERSE: wiring.travel}
        self._unlocking = wiring.travel // 20
        self.stroke = self._ends[position]
        """The running time from the normal end, as of the last `settle`."""
        self._last_end = self.stroke
        self._goal = self.stroke
        self._since = 0
        self._stone: int | None = None
        self._trailed: tuple[int, int] | None = None
        """The stroke and the running time before a train forced the machine."""

    @property
    def moving(self) -> bool:
        return self._goal != self.stroke

    def settle(self, towards: Position | None, faults: Faults, now: int) -> None:
        """Move up to `now`, then run towards an end, or stand if the motor is not fed."""
        distance = min(now - self._since, abs(self._goal - self.stroke))
        self._place(self.stroke + (distance if self._goal > self.stroke else -distance))
        self.run_time += distance
        if distance and self.stroke in self._ends.values():
            self.forced = False
        self._since = now
        self._trail(faults)
        self._obstruct(faults)
        self._goal = self.stroke if towards is None else self._reach(towards)
        running = None if towards is None or self._ends.get(towards) == self.stroke else towards
        if running is not self.running:
            self.running, self.started = running, now if running else None
        ahead = abs(self._goal - self.stroke)
        if self.position is not Position.BETWEEN:
            ahead = min(ahead, self._unlocking - abs(self.stroke - self._last_end))
        self.wake = now + ahead if self.moving else None

    def _place(self, stroke: int) -> None:
        self.stroke = stroke
        for end, place in self._ends.items():
            if stroke == place:
                self.position, self._last_end = end, place
        if abs(stroke - self._last_end) >= self._unlocking:
            self.position = Position.BETWEEN

    def _reach(self, end: Position) -> int:
        """How far the motor can take the machine towards an end, or a hand to mid-stroke."""
        place = self._ends.get(end, self.wiring.travel // 2)
        if place != self._stone:
            return place
        gap = 2 * self._unlocking
        return min(self.stroke, gap) if place == 0 else max(self.stroke, place - gap)

    def _obstruct(self, faults: Faults) -> None:
        if Obstruction(self.wiring.name) not in faults:
            self._stone = None
        elif self._stone is None:
            self._stone = self.wiring.travel - self._last_end

    def _trail(self, faults: Faults) -> None:
        name, travel = self.wiring.name, self.wiring.travel
        through = Trailing(name, through=True) in faults
        if through or Trailing(name) in faults:
            if self._trailed is None:
                self._trailed, self.forced = (self.stroke, self.run_time), True
                self._place(travel - self._last_end if through else travel // 2)
        elif self._trailed is not None:
            stroke, run_time = self._trailed
            self._trailed, self.forced = None, False
            if run_time == self.run_time:
                self._place(stroke)
