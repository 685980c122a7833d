"""Whether a machine is getting slower than it was."""

from dataclasses import dataclass, replace
from statistics import median_low
from typing import Self

BASELINE_STROKES = 10
RECENT_STROKES = 5
CREEP = 1.2


@dataclass(frozen=True, slots=True)
class Trend:
    """One machine, towards one end. Medians, so that a single stone is no trend."""

    point: str
    machine: str
    target: str
    first: tuple[int, ...] = ()
    latest: tuple[int, ...] = ()

    def after(self, time: int) -> Self:
        first, latest = (*self.first, time), (*self.latest, time)
        return replace(self, first=first[:BASELINE_STROKES], latest=latest[-RECENT_STROKES:])

    @property
    def baseline(self) -> int | None:
        return median_low(self.first) if len(self.first) >= BASELINE_STROKES else None

    @property
    def recent(self) -> int:
        return median_low(self.latest)

    @property
    def last(self) -> int:
        return self.latest[-1]

    @property
    def creeping(self) -> bool:
        return self.baseline is not None and self.recent > CREEP * self.baseline
