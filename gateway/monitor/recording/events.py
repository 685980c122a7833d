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

_EARLY_NOTES = {"stopped, with every output off": "stopped", "movement failed": "failed"} | {
    f"{words} {end} ({side})": f"{means} {end}"
    for words, means in (("commanded to", "commanded"), ("detected", "detected"))
    for end in ("normal", "reverse")
    for side in ("left", "right")
}
"""What was meant by the notes of releases that stored no `means`."""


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

    @property
    def means(self) -> str:
        """What a note tells a program, if anything."""
        text = self.detail["text"] if self.kind == "note" else ""
        return str(self.detail.get("means", _EARLY_NOTES.get(text, "")))
