"""What a point is made of: its type file, with the choices of one site applied."""

from dataclasses import dataclass
from enum import Enum
from functools import cached_property

from gateway.elements.logic import Circuit, inputs_of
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
class Relay:
    """An output, and the circuit that proves the relay up."""

    coil: str
    up: Circuit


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
    report_ability: bool = False
    cut_off: CutOff = CutOff.COMMON
    prove_time: int = 500 * MS
    move_timeout: int = 12 * SECOND
    changeover: int = 50 * MS
    """The time left for a direction relay to settle before the next output is raised."""

    @cached_property
    def unlock(self) -> tuple[Relay, ...]:
        """The relays that are all up while the point moves, and all down at rest."""
        return (self.lock, *(each.contactor for each in self.machines if each.contactor))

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
        return inputs_of(
            *(self.control.of(end) for end in End),
            *(relay.up for relay in self.unlock),
            *(machine.detection.of(end) for machine in self.machines for end in End),
            *(() if self.able is None else (self.able,)),
        )
