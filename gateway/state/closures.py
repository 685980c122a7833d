"""The file in the state folder that keeps blocks closed across a restart."""

from collections.abc import Mapping

from gateway.frozen import frozen
from gateway.protocols.broken_rail import MAX_POSITION, Finding
from gateway.state.records import entries_of, record_of

CLOSURES = "closures.json"


@frozen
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
    return record_of("closed", closed)


def recorded_closures(data: bytes) -> Closures:
    """Raises `ValueError` with the cause."""
    return dict(map(_closure, entries_of(data, "closed", "closed blocks")))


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
