"""What a point is made of: its type file, with the choices of one site applied."""

from collections import Counter
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

from gateway.elements.logic import Circuit, Relay, inputs_of, made, senses
from gateway.times import MS, SECOND


class End(Enum):
    NORMAL = "normal"
    REVERSE = "reverse"

    @property
    def opposite(self) -> "End":
        return End.REVERSE if self is End.NORMAL else End.NORMAL


class Side(Enum):
    LEFT = "left"
    RIGHT = "right"


class CutOff(Enum):
    COMMON = "common"
    INDIVIDUAL = "individual"


@dataclass(frozen=True, slots=True)
class Detection:
    """The circuits that prove each end, of a machine or of WR."""

    normal: Circuit
    reverse: Circuit

    def of(self, end: End) -> Circuit:
        return self.normal if end is End.NORMAL else self.reverse


@dataclass(frozen=True, slots=True)
class Machine:
    name: str
    detection: Detection
    contactor: Relay | None = None
    crucial: bool = True


@dataclass(frozen=True, slots=True)
class TwoCoils:
    """WR has an output for each direction."""

    normal: str
    reverse: str


@dataclass(frozen=True, slots=True)
class Polarity:
    """WR has one output: on for reverse, off for normal."""

    coil: str


@dataclass(frozen=True)
class PointDesign:
    drive: TwoCoils | Polarity
    control: Detection
    lock: Relay
    machines: tuple[Machine, ...]
    normal_is: Side
    able: Circuit | None = None
    """What must be made for the point to move, such as a monitor of the motor supply."""
    isolator: Relay | None = None
    """A second cut, in series with WLR's, in the feed of WR's coils and of every motor."""
    report_ability: bool = False
    cut_off: CutOff = CutOff.COMMON
    prove_time: int = 500 * MS
    move_timeout: int = 12 * SECOND
    min_travel: int = 0
    """No machine gets from one end to the other sooner after the start of a throw."""
    changeover: int = 50 * MS
    """The time left for a direction relay to settle before the next output is raised."""

    @cached_property
    def unlock(self) -> tuple[Relay, ...]:
        """The relays that are all up while the point moves, and all down at rest."""
        contactors = (each.contactor for each in self.machines)
        return tuple(filter(None, (self.lock, self.isolator, *contactors)))

    @cached_property
    def detections(self) -> tuple[Detection, ...]:
        """WR's, and then each machine's."""
        return self.control, *(each.detection for each in self.machines)

    @cached_property
    def together(self) -> tuple[tuple[tuple[str, bool], ...], ...]:
        """Contacts that should move together, each with the level at which it proves.

        They are those that serve one end of one part, and nothing else. A contact that several
        circuits share, such as that of a lock, has a movement of its own.
        """
        uses = Counter(name for circuit in self._circuits() for name in inputs_of(circuit))
        groups = (
            tuple(dict(each for each in senses(detection.of(end)) if uses[each[0]] == 1).items())
            for detection in self.detections
            for end in End
        )
        return tuple(group for group in groups if len(group) > 1)

    def is_doubled(self, circuit: Circuit) -> bool:
        """Whether a circuit breaks when its part moves, even if any one contact is stuck."""
        proving = dict(senses(circuit))
        group = next((each for each in self.together if each[0][0] in proving), ())
        moved = proving | {name: not level for name, level in group}
        return bool(group) and not any(made(circuit, moved | {x: level}) for x, level in group)

    @property
    def right(self) -> End:
        """The end that the interlocking and the cab call right."""
        return End.NORMAL if self.normal_is is Side.RIGHT else End.REVERSE

    @property
    def outputs(self) -> tuple[str, ...]:
        drive = self.drive
        coils = (drive.coil,) if isinstance(drive, Polarity) else (drive.normal, drive.reverse)
        return (*coils, *(relay.coil for relay in self.unlock))

    @property
    def inputs(self) -> tuple[str, ...]:
        return inputs_of(*self._circuits())

    def _circuits(self) -> tuple[Circuit, ...]:
        return (
            *(self.control.of(end) for end in End),
            *(relay.up for relay in self.unlock),
            *(machine.detection.of(end) for machine in self.machines for end in End),
            *(() if self.able is None else (self.able,)),
        )
