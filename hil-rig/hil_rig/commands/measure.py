"""`hil-rig measure`."""

import os
import sys
from argparse import ArgumentTypeError
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

from gateway.commands.exits import FAILED
from gateway.reading.values import integer
from hil_rig.measure import cab_bus, flood, latency, rest, scale, start
from hil_rig.measure.report import Report

FEWEST_CYCLES, MOST_CYCLES = 15, 1_000_000
FIGURES: dict[str, Callable[..., Report]] = {
    "latency": latency.measure,
    "rest": rest.measure,
    "start": start.measure,
    "safe-state": start.measure_safe_state,
    "scale": scale.measure,
    "flood": flood.measure,
    "cab-bus": cab_bus.measure,
}


def main(figures: Sequence[str], cycles: str) -> int:
    for name in figures:
        if name not in FIGURES:
            raise ArgumentTypeError(f"there is no figure {name!r}, only {', '.join(FIGURES)}")
    measures = FIGURES | {"cab-bus": partial(cab_bus.measure, cycles=_cycles(cycles))}
    missed = False
    for name in dict.fromkeys(figures or FIGURES):
        tell_once = cache(partial(print, f"{name}:", file=sys.stderr, flush=True))
        with TemporaryDirectory(prefix="hil-rig-") as folder, _compiled(Path(folder)):
            report = measures[name](Path(folder), tell_once)
        print(report, end="\n\n", flush=True)
        missed |= report.missed
    return FAILED if missed else 0


def _cycles(text: str) -> int:
    with suppress(ValueError):
        if FEWEST_CYCLES <= (count := integer(text)) <= MOST_CYCLES:
            return count
    raise ArgumentTypeError(f"--cycles: give a number from {FEWEST_CYCLES} to {MOST_CYCLES}")


@contextmanager
def _compiled(folder: Path) -> Iterator[None]:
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
