"""What travels on the cab bus. The types, addresses and layouts are our own."""

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

MAX_PAYLOAD = 200
ADDRESSING = 3
"""The bytes of a body before its payload: type, destination, source."""
RECORD_HEADER = 2


class Role(IntEnum):
    """A station, by its address."""

    ATP1 = 0x01
    ATP2 = 0x02
    MMI1 = 0x11
    MMI2 = 0x12

    @property
    def is_atp(self) -> bool:
        return self in (Role.ATP1, Role.ATP2)

    @property
    def twin(self) -> "Role":
        return Role(self ^ 0x03)

    def __str__(self) -> str:
        return self.name.lower()


class Kind(IntEnum):
    CR = 0x01  # connection request
    CC = 0x02  # connection confirm
    BP = 0x03  # basic period: the start of a cycle
    DATA = 0x04


class Record(NamedTuple):
    tag: int
    value: bytes

    @property
    def size(self) -> int:
        return RECORD_HEADER + len(self.value)


class BusFrame(NamedTuple):
    kind: Kind
    destination: Role
    source: Role
    payload: bytes = b""

    def encode(self) -> bytes:
        return bytes((self.kind, self.destination, self.source)) + self.payload


def decode(body: bytes) -> BusFrame:
    """Raises `ValueError` with the cause."""
    if len(body) < ADDRESSING:
        raise ValueError("the frame has no addresses")
    frame = BusFrame(Kind(body[0]), Role(body[1]), Role(body[2]), body[ADDRESSING:])
    from_atp = frame.source.is_atp
    if frame.destination.is_atp is from_atp:
        raise ValueError(f"{frame.source} does not talk to {frame.destination}")
    if frame.kind is not Kind.DATA and (frame.payload or (frame.kind is Kind.CC) is from_atp):
        raise ValueError(f"{frame.source} sends no such {frame.kind.name}")
    return frame


def pack(records: Iterable[Record]) -> bytes:
    return b"".join(bytes((tag, len(value))) + value for tag, value in records)


def unpack(payload: bytes) -> list[Record]:
    """Raises `ValueError` unless the records fill the payload exactly."""
    records, at = [], 0
    while at < len(payload):
        start = at + RECORD_HEADER
        if start > len(payload) or (end := start + payload[at + 1]) > len(payload):
            raise ValueError(f"the record with tag {payload[at]:#04x} is cut short")
        records.append(Record(payload[at], payload[start:end]))
        at = end
    return records
