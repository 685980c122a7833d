"""The records that fieldgate itself sends on the cab bus. All are our own."""

from struct import Struct

from gateway.frozen import frozen
from gateway.protocols.cab_bus.frames import Record

SIGNAL, POINT, BUTTON = 0x01, 0x02, 0x03
LOCAL_TAGS = range(0x80, 0x100)
"""Left to local programs."""
MAX_SPEED = 0xFFFE

_UNKNOWN, _UNKNOWN_SPEED = 0xFF, 0xFFFF
_SIGNAL = Struct("<BH")
_POSITIONS = {1: "right", 2: "left", 3: "no end position", 4: "unintended"}
_POSITION_CODES: dict[str | None, int] = {name: code for code, name in _POSITIONS.items()}


@frozen
class SignalState:
    """Here and below, None is unknown."""

    name: str
    aspect: int | None = None
    """The basic aspect, as SCI-LS codes it."""
    speed: int | None = None
    """The limit in km/h."""


@frozen
class PointState:
    name: str
    position: str | None = None


@frozen
class ButtonState:
    name: str
    pressed: bool | None = None


State = SignalState | PointState | ButtonState


def encode(state: State) -> Record:
    name = state.name.encode("latin-1")
    match state:
        case SignalState(_, aspect, speed):
            values = _or(aspect, _UNKNOWN), _or(speed, _UNKNOWN_SPEED)
            return Record(SIGNAL, _SIGNAL.pack(*values) + name)
        case PointState(_, position):
            return Record(POINT, bytes([_POSITION_CODES.get(position, _UNKNOWN)]) + name)
        case ButtonState(_, pressed):
            return Record(BUTTON, bytes([_or(pressed, _UNKNOWN)]) + name)


def decode(record: Record) -> State | None:
    """None for any other tag, and for a record with no name. A code not defined is unknown."""
    tag, value = record
    if tag == SIGNAL and len(value) > _SIGNAL.size:
        aspect, speed = _SIGNAL.unpack_from(value)
        return SignalState(
            value[_SIGNAL.size :].decode("latin-1"),
            None if aspect == _UNKNOWN else aspect,
            None if speed == _UNKNOWN_SPEED else speed,
        )
    if tag == POINT and len(value) > 1:
        return PointState(value[1:].decode("latin-1"), _POSITIONS.get(value[0]))
    if tag == BUTTON and len(value) > 1:
        return ButtonState(value[1:].decode("latin-1"), {0: False, 1: True}.get(value[0]))
    return None


def _or(value: int | None, unknown: int) -> int:
    return unknown if value is None else value
