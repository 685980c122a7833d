"""How well something that should happen once a cycle keeps to it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import median

from gateway.protocols.cab_bus import CYCLE
from hil_rig.measure.report import percentile


@dataclass(frozen=True, slots=True)
class Beat:
    median: int
    """Like `p99` and `worst`, of the period's error. A skipped beat is an error of a cycle."""
    p99: int
    worst: int
    slope: float
    """The time lost against the grid, for each unit of time."""
    drift: float
    """What that slope comes to over the whole run."""
    skipped: int


def beat_of(times: Sequence[int]) -> Beat:
    """Needs three instants or more."""
    periods = [later - earlier for earlier, later in pairwise(times)]
    errors = [abs(period - CYCLE) for period in periods]
    cycles = [round(period / CYCLE) for period in periods]
    grid = [number * CYCLE for number in accumulate(cycles, initial=0)]
    offsets = [time - times[0] - due for time, due in zip(times, grid, strict=True)]
    # Between the medians of the first and last third, so that one late beat is not a drift.
    third = len(times) // 3
    lost = median(offsets[-third:]) - median(offsets[:third])
    slope = lost / max(median(grid[-third:]) - median(grid[:third]), CYCLE)
    skipped = sum(count - 1 for count in cycles if count)
    return Beat(
        percentile(errors, 50),
        percentile(errors, 99),
        max(errors),
        slope,
        slope * grid[-1],
        skipped,
    )
