"""The figures that `hil-rig measure` knows."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from hil_rig.measure import cab_bus, flood, latency, rest, scale, start
from hil_rig.measure.report import Report

FEWEST_CYCLES, MOST_CYCLES = 15, 1_000_000


@dataclass(frozen=True, slots=True)
class Run:
    folder: Path
    """Removed afterwards."""
    progress: Callable[[str], None]
    cycles: int


@contextmanager
def compiled(folder: Path) -> Iterator[None]:
    """An installed daemon has its byte code. Compiling it anew would cost time and memory."""
    before = os.environ.copy()
    if os.environ.pop("PYTHONDONTWRITEBYTECODE", None):
        os.environ["PYTHONPYCACHEPREFIX"] = str(folder / "compiled")
    try:
        start.rehearse(folder)
        yield
    finally:
        os.environ.clear()
        os.environ.update(before)


FIGURES: dict[str, Callable[[Run], Report]] = {
    "latency": lambda run: latency.measure(run.folder, run.progress),
    "rest": lambda run: rest.measure(run.folder, run.progress),
    "start": lambda run: start.measure(run.folder, run.progress),
    "safe-state": lambda run: start.measure_safe_state(run.folder, run.progress),
    "scale": lambda run: scale.measure(run.folder, run.progress),
    "flood": lambda run: flood.measure(run.folder, run.progress),
    "cab-bus": lambda run: cab_bus.measure(run.folder, run.progress, run.cycles),
}
