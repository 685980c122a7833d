"""`hil-rig run`."""

import textwrap
import time
from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from gateway.commands.dispatch import typed
from gateway.commands.exits import FAILED
from gateway.text import printable
from gateway.times import spoken
from hil_rig.report.files import ReportFiles, cannot_write
from hil_rig.scenario.benches import BenchKind, bench_named
from hil_rig.scenario.files import read_scenarios
from hil_rig.scenario.results import Result, Verdict
from hil_rig.scenario.runner import run_all
from hil_rig.scenario.steps import Scenario

INCOMPLETE = 3
"""Nothing failed, but something was skipped."""


def main(
    paths: Sequence[Path],
    bench: str,
    junit: Path | None,
    html: Path | None,
    vcd: Path | None,
    jobs: int | None,
    slack: int | None,
) -> int:
    reports = ReportFiles(junit, html, vcd)
    reports.remove_old()
    kind = typed(bench_named)(bench)
    scenarios = read_scenarios(paths)
    try:
        reports.prepare()
    except OSError as error:
        return cannot_write(error)
    jobs = min(jobs or kind.jobs, kind.most_jobs)
    slack = kind.slack if slack is None else slack
    results = _run(scenarios, replace(kind, jobs=jobs, slack=slack))
    verdicts = {result.verdict for result in results}
    status = FAILED if verdicts & {Verdict.FAILED, Verdict.ERROR} else 0
    status = status or INCOMPLETE * (Verdict.SKIPPED in verdicts)
    for write in reports.writers(results):
        try:
            write()
        except OSError as error:
            status = cannot_write(error)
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
            if result.message:
                print(textwrap.indent(result.message, "    "), flush=True)
    counts = Counter(result.verdict for result in results)
    tally = ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict if counts[verdict])
    print(f"\n{tally} in {time.monotonic() - began:.1f} s", flush=True)
    return results
