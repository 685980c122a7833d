"""What each telegram says. These are the same in every dialect; only their bytes differ."""

from dataclasses import dataclass
from enum import Enum, auto


class Interface(Enum):
    """The value is the protocol type, a telegram's first byte."""

    TDS = 0x20
    LS = 0x30
    P = 0x40
    IO = 0x90


# Generic telegrams, which open and close the PDI connection of every interface.


class ErrorClass(Enum):
    PROTOCOL = 1
    FORMAL = 2
    CONTENT = 3


class CloseReason(Enum):
    PROTOCOL_ERROR = 1
    FORMAL_ERROR = 2
    CONTENT_ERROR = 3
    NORMAL_CLOSE = 4
    OTHER_VERSION_REQUIRED = 5
    TIMEOUT = 6
    CHECKSUM_MISMATCH = 7


@dataclass(frozen=True, slots=True)
class VersionCheck:
    version: int


@dataclass(frozen=True, slots=True)
class VersionAnswer:
    matches: bool
    version: int
    checksum: bytes = b""


@dataclass(frozen=True, slots=True)
class InitialisationRequest:
    """Asks the element for its status."""


@dataclass(frozen=True, slots=True)
class StartInitialisation:
    """The element's status follows."""


@dataclass(frozen=True, slots=True)
class InitialisationCompleted:
    """The status is complete, and commands may follow."""


@dataclass(frozen=True, slots=True)
class StatusReportCompleted:
    """Meant for adjacent systems: a field element neither sends nor expects it."""


@dataclass(frozen=True, slots=True)
class ClosePdi:
    reason: CloseReason


@dataclass(frozen=True, slots=True)
class ReleaseForMaintenance:
    """The interlocking lets go of the element until it says that it is available."""


@dataclass(frozen=True, slots=True)
class PdiAvailable:
    """The element is ready for a version check again."""


@dataclass(frozen=True, slots=True)
class PdiNotAvailable:
    """The element cannot serve."""


@dataclass(frozen=True, slots=True)
class ResetPdi:
    """Locks the element out until a person clears the error at the interlocking."""

    reason: ErrorClass


# SCI-P


class Position(Enum):
    RIGHT = 1
    LEFT = 2
    NO_END = 3
    UNINTENDED = 4


class Degraded(Enum):
    RIGHT = 1
    LEFT = 2
    NOT_DEGRADED = 3
    NOT_APPLICABLE = 0xFF


@dataclass(frozen=True, slots=True)
class MovePoint:
    position: Position


@dataclass(frozen=True, slots=True)
class PointPosition:
    position: Position
    degraded: Degraded = Degraded.NOT_APPLICABLE


@dataclass(frozen=True, slots=True)
class MovementFailed:
    """Called Timeout up to Baseline 4 Release 1."""


@dataclass(frozen=True, slots=True)
class AbilityToMove:
    able: bool


# SCI-LS


class Level(Enum):
    DAY = auto()
    NIGHT = auto()
    UNDEFINED = auto()


@dataclass(frozen=True, slots=True)
class SignalAspect:
    """`code` is six bytes: basic aspect, extension, then speed and direction, each with its
    announcement. `dark` is None where the telegram says "not applicable", which means lit.
    """

    code: bytes
    downgrade: int = 0xFF
    route: int = 0xFF
    dark: bool | None = False
    national: bytes = bytes(9)

    def __post_init__(self) -> None:
        if len(self.code) != 6:
            raise ValueError(f"an aspect's code is 6 bytes, not {len(self.code)}")
        if len(self.national) != 9:
            raise ValueError(f"an aspect's national part is 9 bytes, not {len(self.national)}")

    @property
    def is_dark(self) -> bool:
        return bool(self.dark)


@dataclass(frozen=True, slots=True)
class IndicateAspect:
    aspect: SignalAspect


@dataclass(frozen=True, slots=True)
class IndicatedAspect:
    aspect: SignalAspect


@dataclass(frozen=True, slots=True)
class SetLuminosity:
    level: Level


@dataclass(frozen=True, slots=True)
class LuminosityStatus:
    level: Level


# SCI-IO

MAX_CHANNELS = 51


class OutputCommand(Enum):
    OFF = 1
    ON = 2
    FLASHING = 3


class OutputState(Enum):
    NOT_DISTURBED = 1
    DISTURBED = 2


class InputState(Enum):
    OFF = 1
    ON = 2
    DISTURBED = 3


@dataclass(frozen=True, slots=True)
class SetOutputs:
    channels: tuple[OutputCommand, ...]


@dataclass(frozen=True, slots=True)
class OutputStates:
    """Their health, and not whether they are on."""

    channels: tuple[OutputState, ...]


@dataclass(frozen=True, slots=True)
class InputStates:
    channels: tuple[InputState, ...]


# SCI-TDS, as far as track circuits need it


class Occupancy(Enum):
    VACANT = 1
    OCCUPIED = 2
    DISTURBED = 3


class Power(Enum):
    GOOD = 1
    FAILED = 2
    NOT_APPLICABLE = 0xFF


class Cause(Enum):
    OPERATIONAL = 1
    TECHNICAL = 2
    NOT_APPLICABLE = 0xFF


class ChangeTrigger(Enum):
    PASSING = 1
    COMMAND = 2
    MAINTAINER = 3
    TECHNICAL_FAILURE = 4
    INITIAL_STATE = 5
    INTERNAL = 6
    NOT_APPLICABLE = 0xFF


class ClearMode(Enum):
    FC_U = 1
    FC_C = 2
    FC_P_A = 3
    FC_P = 4
    ACKNOWLEDGEMENT = 5


@dataclass(frozen=True, slots=True)
class OccupancyStatus:
    occupancy: Occupancy
    can_be_cleared: bool = False
    filling_level: bytes = b"\xff\xff"
    """As it travels, since peers differ on its byte order. The default is "not applicable"."""
    power: Power = Power.NOT_APPLICABLE
    disturbance: Cause = Cause.NOT_APPLICABLE
    trigger: ChangeTrigger = ChangeTrigger.NOT_APPLICABLE

    def __post_init__(self) -> None:
        if len(self.filling_level) != 2:
            raise ValueError(f"a filling level is 2 bytes, not {len(self.filling_level)}")


@dataclass(frozen=True, slots=True)
class ForceClear:
    mode: ClearMode


@dataclass(frozen=True, slots=True)
class UpdateFillingLevel:
    """Asks an axle counter for its count."""


@dataclass(frozen=True, slots=True)
class LiftClearRestriction:
    """Allows an axle counter's section to be forced clear."""


@dataclass(frozen=True, slots=True)
class Cancel:
    """Ends the sweeping of an axle counter's section."""


@dataclass(frozen=True, slots=True)
class CommandRejected:
    reason: Cause = Cause.OPERATIONAL


Generic = (
    VersionCheck
    | VersionAnswer
    | InitialisationRequest
    | StartInitialisation
    | InitialisationCompleted
    | StatusReportCompleted
    | ClosePdi
    | ReleaseForMaintenance
    | PdiAvailable
    | PdiNotAvailable
    | ResetPdi
)
PointMessage = MovePoint | PointPosition | MovementFailed | AbilityToMove
SignalMessage = IndicateAspect | IndicatedAspect | SetLuminosity | LuminosityStatus
IoMessage = SetOutputs | OutputStates | InputStates
TdsMessage = (
    OccupancyStatus
    | ForceClear
    | UpdateFillingLevel
    | LiftClearRestriction
    | Cancel
    | CommandRejected
)
Message = Generic | PointMessage | SignalMessage | IoMessage | TdsMessage


@dataclass(frozen=True, slots=True)
class OfPart:
    """A message to or from a part of an element that has its own identifier, as a section has."""

    part: str
    message: Message


Said = Message | OfPart


def bare(said: Said) -> Message:
    return said.message if isinstance(said, OfPart) else said
