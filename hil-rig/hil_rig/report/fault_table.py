"""The table of single faults, as a page to hand to an assessor."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from hil_rig.report.page import BENCHES, as_text, write_page
from hil_rig.safety.faults import wording
from hil_rig.safety.faults.findings import Finding, Result
from hil_rig.safety.faults.trials import Revealed
from hil_rig.scenario.results import Verdict

_COUNTS = ("Faults", "Lasting", "Transient only", "Not revealed")


def write_fault_table(
    results: Sequence[Result], unwired: Sequence[str], facts: Mapping[str, str], path: Path
) -> None:
    tally = wording.Tally.of(results)
    verdict = Verdict.SKIPPED if tally.hidden or tally.refused else Verdict.PASSED
    overall = Verdict.FAILED if tally.lasting else verdict, str(tally)
    facts = {**facts, "Bench": BENCHES["simulated"]}
    write_page(path, "Single faults", overall, facts, _main(results, unwired))


def _main(results: Sequence[Result], unwired: Sequence[str]) -> Iterator[str]:
    yield "<h2>Designs</h2>\n<table><thead><tr><th>Elements</th>"
    yield from (f'<th class="number">{name}</th>' for name in _COUNTS)
    yield "</tr></thead><tbody>"
    for number, result in enumerate(results, 1):
        tally = wording.Tally.of([result])
        yield f'<tr><td class="text"><a href="#d{number}">{as_text(wording.title(result))}</a></td>'
        if not result.findings:
            yield f'<td colspan="{len(_COUNTS)}" class="number">NOT TRIED</td>'
        else:
            counts = tally.faults, tally.lasting, tally.transient, tally.hidden
            yield from (f'<td class="number">{count}</td>' for count in counts)
        yield "</tr>"
    yield "</tbody></table>"
    if unwired:
        yield f'<p class="note">{as_text(wording.not_tried(unwired))}</p>'
    yield "<h2>Method</h2>\n<ul>"
    yield from (f"<li>{as_text(each)}</li>" for each in wording.METHOD)
    yield "</ul>"
    for number, result in enumerate(results, 1):
        yield f'<section id="d{number}"><h2>{as_text(wording.title(result))}</h2>'
        yield from _design(result)
        yield "</section>"
    if limits := wording.limits(results):
        yield "<section><h2>What this wiring cannot prevent</h2>\n<ul>"
        yield from (f"<li><b>{as_text(name)}.</b> {as_text(text)}</li>" for name, text in limits)
        yield "</ul></section>"


def _design(result: Result) -> Iterator[str]:
    if result.remark:
        yield f'<p class="finding skipped">{as_text(wording.remark(result))}</p>'
    if not result.findings:
        return
    yield from _table("faults all", wording.COLUMNS, map(_cells, result.findings))
    if accounts := [[(cell, "") for cell in each] for each in wording.accounts(result)]:
        yield "<h3>Wrong-side outcomes, each in its worst run</h3>"
        yield from _table("faults", ("Fault", "What happened"), accounts)


def _cells(finding: Finding) -> Iterable[tuple[str, str]]:
    harm = "failed" if finding.lasting else "skipped" * bool(finding.outcomes)
    hidden = "failed" * (finding.latest > Revealed.IN_THE_CYCLE)
    return zip(wording.row(finding), ("", harm, hidden, ""), strict=True)


def _table(
    style: str, heads: Sequence[str], rows: Iterable[Iterable[tuple[str, str]]]
) -> Iterator[str]:
    yield f'<table class="{style}"><thead><tr><th>{"</th><th>".join(heads)}</th></tr></thead>'
    yield "<tbody>"
    for row in rows:
        cells = (f'<td class="{tone}">{as_text(text)}</td>' for text, tone in row)
        yield f"<tr>{''.join(cells)}</tr>"
    yield "</tbody></table>"
