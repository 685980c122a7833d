"""What each telegram says. These are the same in every dialect; only their bytes differ."""

from enum import Enum, auto

from gateway.frozen import frozen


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


@frozen
class VersionCheck:
    version: int


@frozen
class VersionAnswer:
    matches: bool
    version: int
    checksum: bytes = b""


@frozen
class InitialisationRequest:
    """Asks the element for its status."""


@frozen
class StartInitialisation:
    """The element's status follows."""


@frozen
class InitialisationCompleted:
    """The status is complete, and commands may follow."""


@frozen
class StatusReportCompleted:
    """Meant for adjacent systems: a field element neither sends nor expects it."""


@frozen
class ClosePdi:
    reason: CloseReason


@frozen
class ReleaseForMaintenance:
    """The interlocking lets go of the element until it says that it is available."""


@frozen
class PdiAvailable:
    """The element is ready for a version check again."""


@frozen
class PdiNotAvailable:
    """The element cannot serve."""


@frozen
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


@frozen
class MovePoint:
    position: Position


@frozen
class PointPosition:
    position: Position
    degraded: Degraded = Degraded.NOT_APPLICABLE


@frozen
class MovementFailed:
    """Called Timeout up to Baseline 4 Release 1."""


@frozen
class AbilityToMove:
    able: bool


# SCI-LS


class Level(Enum):
    DAY = auto()
    NIGHT = auto()
    UNDEFINED = auto()


@frozen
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


@frozen
class IndicateAspect:
    aspect: SignalAspect


@frozen
class IndicatedAspect:
    aspect: SignalAspect


@frozen
class SetLuminosity:
    level: Level


@frozen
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


@frozen
class SetOutputs:
    channels: tuple[OutputCommand, ...]


@frozen
class OutputStates:
    """Their health, and not whether they are on."""

    channels: tuple[OutputState, ...]


@frozen
class InputStates:
    channels: tuple[InputState, ...]


# SCI-TDS, as far as track relays and their resets need it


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


@frozen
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


@frozen
class ForceClear:
    mode: ClearMode


@frozen
class UpdateFillingLevel:
    """Asks an axle counter for its count."""


@frozen
class LiftClearRestriction:
    """Allows an axle counter's section to be forced clear."""


@frozen
class Cancel:
    """Ends the sweeping of an axle counter's section."""


@frozen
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


@frozen
class OfPart:
    """A message to or from a part of an element that has its own identifier, as a section has."""

    part: str
    message: Message


Said = Message | OfPart


def bare(said: Said) -> Message:
    return said.message if isinstance(said, OfPart) else said
