"""`hil-rig faults`."""

import hashlib
import shutil
import sys
from argparse import ArgumentTypeError
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from gateway.commands.exits import BAD_INPUT, FAILED
from gateway.config.load import load
from gateway.text import printable
from hil_rig.report.fault_table import write_fault_table
from hil_rig.report.files import ReportFiles, cannot_write
from hil_rig.safety.faults import wording
from hil_rig.safety.faults.campaign import campaign
from hil_rig.safety.faults.findings import Result
from hil_rig.safety.faults.subjects import Subject, take_apart
from hil_rig.safety.faults.terminal import paragraph, table


def main(
    config: Path, element: Sequence[str], html: Path | None, jobs: int | None, full: bool
) -> int:
    reports = ReportFiles(None, html, None)
    reports.remove_old()
    settings = load(config)
    facts = {
        "Cabinet": settings.name,
        "File": str(config),
        "SHA-256": hashlib.sha256(config.read_bytes()).hexdigest(),
        "Only": ", ".join(element),
        "Options": "--full" * full,
    }
    try:
        subjects, unwired = take_apart(settings, element)
    except ValueError as error:
        raise ArgumentTypeError(printable(str(error))) from error
    if not subjects:
        print(f"{config}: there is no relay, contact or lamp to try", file=sys.stderr)
        return BAD_INPUT
    try:
        reports.prepare()
        if html and html.exists() and html.samefile(config):
            raise OSError(0, "it is the cabinet's file", str(html))
    except OSError as error:
        return cannot_write(error)
    results = _run([x.in_full() if full else x for x in subjects], unwired, facts, jobs)
    if html:
        try:
            write_fault_table(results, unwired, facts, html)
        except OSError as error:
            return cannot_write(error)
    tally = wording.Tally.of(results)
    return FAILED if tally.lasting else BAD_INPUT * bool(tally.refused)


def _run(
    subjects: Sequence[Subject], unwired: Sequence[str], facts: dict[str, str], jobs: int | None
) -> list[Result]:
    width = min(max(shutil.get_terminal_size((110, 0)).columns, 90), 120)
    print(*(f"{name + ':':9}{printable(x)}" for name, x in facts.items() if x), sep="\n")
    print("\nMethod:", *(paragraph(x, width, "  - ") for x in wording.METHOD), sep="\n", flush=True)
    results = []
    with closing(campaign(subjects, jobs)) as running:
        for result in running:
            results.append(result)
            print("", *table(result, width), sep="\n", flush=True)
    if limits := wording.limits(results):
        print("\nWhat this wiring cannot prevent:")
        print(*(paragraph(f"{name}. {text}", width, "  - ") for name, text in limits), sep="\n")
    if unwired:
        print("\n" + paragraph(wording.not_tried(unwired), width))
    print("\n" + paragraph(str(wording.Tally.of(results)), width))
    return results
