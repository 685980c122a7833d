"""The judge's own reading of SCI. A mistake in the gateway's codec would otherwise cancel out."""

from enum import Enum, auto
from typing import NamedTuple


class Kind(Enum):
    REQUEST = auto()
    COMPLETED = auto()
    CLOSE = auto()
    RELEASE = auto()
    NOT_AVAILABLE = auto()
    RESET = auto()
    MOVE = auto()
    POSITION = auto()
    SHOW = auto()
    ASPECT = auto()
    SET_OUTPUTS = auto()
    OUTPUTS = auto()
    INPUTS = auto()
    OCCUPANCY = auto()
    OTHER = auto()


_GENERIC = {
    0x21: Kind.REQUEST,
    0x23: Kind.COMPLETED,
    0x27: Kind.CLOSE,
    0x28: Kind.RELEASE,
    0x2A: Kind.NOT_AVAILABLE,
    0x2B: Kind.RESET,
}
_BY_PROTOCOL = {
    (0x40, 0x01): Kind.MOVE,
    (0x40, 0x0B): Kind.POSITION,
    (0x30, 0x01): Kind.SHOW,
    (0x30, 0x03): Kind.ASPECT,
    (0x90, 0x01): Kind.SET_OUTPUTS,
    (0x90, 0x02): Kind.OUTPUTS,
    (0x90, 0x03): Kind.INPUTS,
    (0x20, 0x07): Kind.OCCUPANCY,
}
COMMANDS = Kind.MOVE, Kind.SHOW, Kind.SET_OUTPUTS
REPORTS = Kind.POSITION, Kind.ASPECT, Kind.OUTPUTS, Kind.INPUTS, Kind.OCCUPANCY
ENDINGS = Kind.CLOSE, Kind.RELEASE, Kind.NOT_AVAILABLE, Kind.RESET

SIDES = {0x01: "right", 0x02: "left"}
NO_ASPECT = b"\xff" * 6
VACANT = 0x01
OFF, ON, FLASHING = 0x01, 0x02, 0x03
OUTPUT_DISTURBED = 0x02
INPUT_VALUES = {0x01: False, 0x02: True}


class Telegram(NamedTuple):
    kind: Kind
    sender: str
    receiver: str
    payload: bytes
    """From byte 43 on."""
    dark: bool
    """Of an aspect."""


def read(data: bytes, dialect: str) -> Telegram:
    swapped = dialect == "swapped"
    number = int.from_bytes(data[1:3], "big" if swapped else "little")
    kind = _GENERIC.get(number) or _BY_PROTOCOL.get((data[0] if data else 0, number), Kind.OTHER)
    if kind in COMMANDS + REPORTS and len(data) <= 43:
        kind = Kind.OTHER
    at = 49 if swapped and kind is Kind.ASPECT else 51
    dark = data[at : at + 1] == (b"\xff" if swapped else b"\x0f")
    sender, receiver = (data[n : n + 20].decode("latin-1").rstrip("_") for n in (3, 23))
    return Telegram(kind, sender, receiver, data[43:], dark)
