"""One line of the recording."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

START, GAP, LEVELS = OWN_KINDS = "start", "gap", "levels"
"""The monitor's own kinds, which bear on every subject. The daemon's are in its `history.py`.

start   a run of the daemon begins
gap     `missed` events are not recorded; None is the unknown end of a run
levels  what the daemon said, when asked after a gap, of all that had not changed since
"""


@dataclass(frozen=True, slots=True)
class Event:
    id: int
    """Gives the true order, whatever the clocks did."""
    run: str
    mono: int
    """Comparable only within a run."""
    wall: int
    kind: str
    subject: str
    detail: Mapping[str, Any]
