"""The figures that `hil-rig measure` knows."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from hil_rig.measure import cab_bus
from hil_rig.measure.report import Report

FEWEST_CYCLES, MOST_CYCLES = 15, 1_000_000


@dataclass(frozen=True, slots=True)
class Run:
    folder: Path
    """Empty, and removed afterwards."""
    progress: Callable[[str], None]
    cycles: int


FIGURES: dict[str, Callable[[Run], Report]] = {
    "cab-bus": lambda run: cab_bus.measure(run.folder, run.cycles, run.progress),
}
