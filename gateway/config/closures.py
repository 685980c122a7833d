"""The file in the state folder that keeps blocks closed across a restart."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from gateway.protocols.broken_rail import MAX_POSITION, Finding
from gateway.protocols.crc import CRC32

CLOSURES = "closures.json"
VERSION = 1
MAX_SIZE = 1 << 20


@dataclass(frozen=True, slots=True)
class Closure:
    cause: str
    detectors: frozenset[str]
    """Those that must report normal before it can be lifted."""
    finding: Finding | None = None
    """None if the block was closed as a precaution."""


Closures = Mapping[int, Closure]


def closures_record(closures: Closures) -> str:
    closed = [
        {
            "block": block,
            "cause": each.cause,
            "detectors": sorted(each.detectors),
            "type": each.finding and each.finding.kind,
            "position": each.finding and each.finding.position,
        }
        for block, each in sorted(closures.items())
    ]
    record = {"version": VERSION, "closed": closed, "crc32": _code(closed)}
    return json.dumps(record, indent=1) + "\n"


def recorded_closures(data: bytes) -> Closures:
    """Raises `ValueError` with the cause."""
    if len(data) > MAX_SIZE:
        raise ValueError(f"it is over the limit of {MAX_SIZE} bytes")
    if not data:
        raise ValueError("it is empty")
    try:
        record = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"it is not JSON ({error})") from None
    match record:
        case {"version": int(version)} if version != VERSION:
            raise ValueError(f"it has version {version}, and this fieldgate reads {VERSION}")
        case {"version": int(), "closed": list(closed), "crc32": code}:
            if code != _code(closed):
                raise ValueError("its CRC is wrong")
            return dict(map(_closure, closed))
    raise ValueError("it is not a record of closed blocks")


def _closure(entry: object) -> tuple[int, Closure]:
    match entry:
        case {
            "block": int(block),
            "cause": str(cause),
            "detectors": [*names],
            "type": None | int() as kind,
            "position": None | int() as position,
        } if 0 <= (kind or 0) <= 0xFF and 0 <= (position or 0) <= MAX_POSITION:
            finding = None if kind is None else Finding(kind, block, position)
            return block, Closure(cause, frozenset(map(str, names)), finding)
    raise ValueError("it holds an entry that is not a closed block")


def _code(closed: list[Any]) -> int:
    """Over the values and not their layout, so that saving it from an editor does no harm."""
    return CRC32.of(json.dumps(closed, sort_keys=True).encode())
