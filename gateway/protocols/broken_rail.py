"""The messages of the broken-rail detector link. Their type numbers are our own.

A body is: station, u16 | type, u8 | a run of records
"""

from collections.abc import Iterable, Iterator, Mapping
from enum import IntEnum, IntFlag
from struct import Struct
from typing import NamedTuple

from gateway.protocols import crc
from gateway.protocols.envelope import Covers, Envelope

NORMAL, CRACK, BROKEN = 0, 1, 7
MAX_ID, MAX_POSITION = 0xFFFE, 0xFFFF_FFFE
MAX_RECORDS = 512

_HEADER = Struct("<HB")
_STATE = Struct("<HB")
_FINDING = Struct("<IHB")
_REPORT = 0x81

ENVELOPE = Envelope(crc.CRC32, Covers.ALL, _HEADER.size + MAX_RECORDS * _FINDING.size)


class Subject(IntEnum):
    BLOCKS = 0x01
    SIGNALS = 0x02
    POINTS = 0x03
    ROUTES = 0x04


class BlockState(IntFlag):
    TK = 1
    """The block is clear."""
    RLK = 2
    """A route is set over it."""
    TDB = 4
    """Its rail is broken."""


class Finding(NamedTuple):
    """None is unknown."""

    kind: int
    block: int | None = None
    position: int | None = None
    """In metres."""

    def __str__(self) -> str:
        words = {NORMAL: "no fault", CRACK: "a suspected crack", BROKEN: "a broken rail"}
        where = "an unknown position" if self.position is None else f"{self.position} m"
        return f"{words.get(self.kind, f'a fault of type {self.kind}')} at {where}"


class Status(NamedTuple):
    """To a detector: a state for each id."""

    station: int
    subject: Subject
    states: Mapping[int, int]


class Report(NamedTuple):
    """From a detector, and to the radio block centre: all that is wrong, or that nothing is."""

    station: int
    findings: tuple[Finding, ...]


def encode(message: Status | Report) -> bytes:
    if isinstance(message, Status):
        records = [_STATE.pack(*each) for each in message.states.items()]
        return _HEADER.pack(message.station, message.subject) + b"".join(records)
    return _HEADER.pack(message.station, _REPORT) + b"".join(_packed(message.findings))


def decode(body: bytes) -> Status | Report:
    """Raises `ValueError` with the cause."""
    if len(body) < _HEADER.size:
        raise ValueError(f"a body of {len(body)} bytes is too short for a station and a type")
    station, kind = _HEADER.unpack_from(body)
    if kind != _REPORT and kind not in set(Subject):
        raise ValueError(f"type 0x{kind:02x} is not defined")
    record, data = _FINDING if kind == _REPORT else _STATE, body[_HEADER.size :]
    if not data or len(data) % record.size:
        raise ValueError(f"{len(data)} bytes of data are not records of {record.size} bytes")
    if kind != _REPORT:
        return Status(station, Subject(kind), dict(record.iter_unpack(data)))
    findings = (
        Finding(found, None if block > MAX_ID else block, None if at > MAX_POSITION else at)
        for at, block, found in record.iter_unpack(data)
    )
    return Report(station, tuple(findings))


def _packed(findings: Iterable[Finding]) -> Iterator[bytes]:
    for kind, block, position in findings:
        at = MAX_POSITION + 1 if position is None else position
        yield _FINDING.pack(at, MAX_ID + 1 if block is None else block, kind)
