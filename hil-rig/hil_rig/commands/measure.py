"""`hil-rig measure`."""

import sys
from argparse import ArgumentTypeError
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from gateway.commands.exits import FAILED
from gateway.reading.values import integer
from hil_rig.measure.figures import FEWEST_CYCLES, FIGURES, MOST_CYCLES, Run, compiled


def main(figures: Sequence[str], cycles: str) -> int:
    for name in figures:
        if name not in FIGURES:
            raise ArgumentTypeError(f"there is no figure {name!r}, only {', '.join(FIGURES)}")
    count = _cycles(cycles)
    missed = False
    for name in dict.fromkeys(figures or FIGURES):
        with TemporaryDirectory(prefix="hil-rig-") as folder, compiled(Path(folder)):
            report = FIGURES[name](Run(Path(folder), _progress(name), count))
        print(report, end="\n\n", flush=True)
        missed |= report.missed
    return FAILED if missed else 0


def _cycles(text: str) -> int:
    with suppress(ValueError):
        if FEWEST_CYCLES <= (count := integer(text)) <= MOST_CYCLES:
            return count
    raise ArgumentTypeError(f"--cycles: give a number from {FEWEST_CYCLES} to {MOST_CYCLES}")


def _progress(figure: str) -> Callable[[str], None]:
    last = None

    def tell(text: str) -> None:
        nonlocal last
        if text != last:
            print(f"{figure}: {text}", file=sys.stderr, flush=True)
        last = text

    return tell
