"""The few CANopen frames that digital I/O needs, on the predefined identifiers of CiA 301."""

import struct
from dataclasses import dataclass
from enum import IntEnum

NMT, EMCY, TPDO, RPDO = 0x000, 0x080, 0x180, 0x200
SDO_REPLY, SDO_REQUEST, HEARTBEAT = 0x580, 0x600, 0x700

_SDO = struct.Struct("<BHBI")
_EMERGENCIES = {
    0x2300: "output current",
    0x2310: "output overloaded",
    0x2320: "output short-circuited",
    0x2330: "output open-circuit",
    0x8110: "CAN overrun",
    0x8120: "CAN error passive",
    0x8130: "it missed the gateway's heartbeat",
    0x8140: "back from bus-off",
    0x8210: "PDO too short",
}
_EMERGENCY_CLASSES = {2: "current", 3: "voltage", 4: "temperature", 5: "hardware", 6: "software"}


class Command(IntEnum):
    """Reset is absent on purpose: it would pick every active-low relay."""

    START = 0x01
    STOP = 0x02
    PRE_OPERATIONAL = 0x80


class State(IntEnum):
    BOOT_UP = 0x00
    STOPPED = 0x04
    OPERATIONAL = 0x05
    PRE_OPERATIONAL = 0x7F


@dataclass(frozen=True, slots=True)
class Frame:
    identifier: int
    data: bytes


@dataclass(frozen=True, slots=True)
class Entry:
    """A place in a module's object dictionary, and its size in bytes."""

    index: int
    sub: int
    size: int
    meaning: str

    def __str__(self) -> str:
        return f"{self.meaning} (0x{self.index:04X}:{self.sub})"


@dataclass(frozen=True, slots=True)
class Request:
    """An expedited SDO: a write of `value`, or a read."""

    entry: Entry
    value: int | None = None


@dataclass(frozen=True, slots=True)
class Abort:
    code: int


def command(what: Command, node: int) -> Frame:
    return Frame(NMT, bytes([what, node]))


def heartbeat(node: int) -> Frame:
    return Frame(HEARTBEAT + node, bytes([State.OPERATIONAL]))


def outputs(node: int, levels: int, groups: int) -> Frame:
    return Frame(RPDO + node, levels.to_bytes(groups, "little"))


def request(node: int, asked: Request) -> Frame:
    entry = asked.entry
    verb = 0x40 if asked.value is None else 0x23 | (4 - entry.size) << 2
    return Frame(SDO_REQUEST + node, _SDO.pack(verb, entry.index, entry.sub, asked.value or 0))


def reply(node: int, asked: Request, frame: Frame) -> int | Abort | None:
    """The value read or written, or None if the frame does not answer this request."""
    if frame.identifier != SDO_REPLY + node or len(frame.data) != _SDO.size:
        return None
    verb, index, sub, value = _SDO.unpack(frame.data)
    if (index, sub) != (asked.entry.index, asked.entry.sub):
        return None
    if verb == 0x80:
        return Abort(value)
    if asked.value is not None:
        return asked.value if verb == 0x60 else None
    if verb & 0xF2 != 0x42:
        return None
    size = 4 - (verb >> 2 & 3) if verb & 1 else asked.entry.size
    return int.from_bytes(frame.data[4 : 4 + min(size, asked.entry.size)], "little")


def state(data: bytes) -> State | None:
    try:
        return State(data[0]) if len(data) == 1 else None
    except ValueError:
        return None


def emergency(data: bytes) -> str | None:
    """What an emergency frame says, or None if it says that an error has cleared."""
    code = int.from_bytes(data[:2], "little")
    if code < 0x100:
        return None
    meaning = _EMERGENCIES.get(code) or _EMERGENCY_CLASSES.get(code >> 12, "see its manual")
    return f"emergency 0x{code:04X} ({meaning})"
