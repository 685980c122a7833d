"""`hil-rig run`."""

import os
import re
import sys
import textwrap
import time
from argparse import ArgumentParser, ArgumentTypeError
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from gateway.config import values
from gateway.text import printable
from gateway.times import spoken
from hil_rig.exits import BAD_INPUT, FAILED, INCOMPLETE
from hil_rig.report.html import write_html
from hil_rig.report.vcd import write_vcd
from hil_rig.scenario.benches import SIMULATED, BenchKind, bench_named
from hil_rig.scenario.files import read_scenarios
from hil_rig.scenario.junit import write_junit
from hil_rig.scenario.model import Scenario
from hil_rig.scenario.results import Result, Verdict
from hil_rig.scenario.runner import run_all

T = TypeVar("T")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "paths",
        nargs="*",
        type=Path,
        metavar="SCENARIO",
        help="a scenario, a folder of them, or a cabinet's file to accept; "
        "the shipped scenarios if none is given",
    )
    add(
        "--bench",
        type=typed(bench_named),
        default=SIMULATED,
        help="simulated (default), daemon, or the path of a physical bench's file",
    )
    add("--junit", type=Path, metavar="FILE", help="write the results as JUnit XML")
    add("--html", type=Path, metavar="FILE", help="write a report with timing diagrams")
    add(
        "--vcd",
        type=Path,
        metavar="DIR",
        help="write each scenario's trace for PulseView or GTKWave",
    )
    add(
        "--jobs",
        type=typed(values.between(values.integer, 1, 32)),
        metavar="N",
        help="how many daemons run at once (default: two for each core, at most 8)",
    )
    add(
        "--slack",
        type=typed(values.duration),
        metavar="TIME",
        help="added to every `within` (default: none when simulated, 500ms in real time)",
    )


def run(
    paths: Sequence[Path],
    bench: BenchKind,
    junit: Path | None,
    html: Path | None,
    vcd: Path | None,
    jobs: int | None,
    slack: int | None,
) -> int:
    """Run scenarios, or an acceptance run for each element of a cabinet."""
    scenarios = read_scenarios(paths)
    try:
        _prepare([file for file in (junit, html) if file], vcd)
    except OSError as error:
        return _cannot_write(error)
    jobs = min(jobs or bench.jobs, bench.most_jobs)
    results = _run(
        scenarios, replace(bench, jobs=jobs, slack=bench.slack if slack is None else slack)
    )
    verdicts = {result.verdict for result in results}
    status = FAILED if verdicts & {Verdict.FAILED, Verdict.ERROR} else 0
    status = status or INCOMPLETE * (Verdict.SKIPPED in verdicts)
    writers: list[Callable[[], None]] = [
        partial(write, results, file)
        for write, file in ((write_junit, junit), (write_html, html))
        if file
    ]
    if vcd:
        writers += (partial(write_vcd, x, vcd / _vcd_name(n, x)) for n, x in enumerate(results, 1))
    for writer in writers:
        try:
            writer()
        except OSError as error:
            status = _cannot_write(error)
    return status


def _run(scenarios: Sequence[Scenario], bench: BenchKind) -> list[Result]:
    began, total, results = time.monotonic(), len(scenarios), []
    manner = f", {bench.jobs} at once" * (min(bench.jobs, total) > 1)
    manner += f", with {spoken(bench.slack)} of slack" * (bench.slack > 0)
    print(f"{total} scenario{'s' * (total > 1)} on the {bench.name} bench{manner}", flush=True)
    with closing(run_all(scenarios, bench)) as running:
        for result in running:
            results.append(result)
            word = result.verdict if result.verdict is Verdict.PASSED else result.verdict.upper()
            title = printable(result.title)
            print(f"{len(results):{len(str(total))}}/{total}  {word:7}  {title}", flush=True)
            for text in filter(None, (*result.earlier_runs, result.message)):
                print(textwrap.indent(text, "    "), flush=True)
    counts = Counter(result.verdict for result in results)
    tally = ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict if counts[verdict])
    print(f"\n{tally} in {time.monotonic() - began:.1f} s", flush=True)
    return results


def _prepare(files: Sequence[Path], folder: Path | None) -> None:
    """Find out before a long run, and not after it, that a report cannot be written."""
    for file in files:
        if file.suffix.lower() in (".yaml", ".yml"):  # as in `--junit a.yaml b.yaml`
            raise OSError(0, "that is the name of a scenario, not of a report", str(file))
        if len({each.resolve() for each in files}) < len(files):
            raise OSError(0, "it is given for two reports", str(file))
        file.parent.mkdir(parents=True, exist_ok=True)
        if file.is_dir():
            raise OSError(0, "it is a folder", str(file))
    if folder:
        folder.mkdir(parents=True, exist_ok=True)
    for place in filter(None, (*files, folder)):
        if not os.access(place if place.exists() else place.parent, os.W_OK):
            raise OSError(0, "Permission denied", str(place))


def _cannot_write(error: OSError) -> int:
    print(f"cannot write {error.filename or 'a report'}: {error.strerror}", file=sys.stderr)
    return BAD_INPUT


def _vcd_name(number: int, result: Result) -> str:
    words = re.findall("[a-z0-9]+", result.title.lower()[:80])
    return "-".join([f"{number:03}", *words]) + ".vcd"


def typed(convert: Callable[[str], T]) -> Callable[[str], T]:
    def read(text: str) -> T:
        try:
            return convert(text)
        except ValueError as error:
            raise ArgumentTypeError(error) from error

    return read
