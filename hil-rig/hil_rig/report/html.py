"""The report of a run of scenarios, as a test engineer hands it over."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from gateway.times import MS, SECOND, spoken
from hil_rig.report.page import BENCHES, SIGNS, as_text, write_page
from hil_rig.report.timing import diagram_of, split_elements
from hil_rig.scenario.results import Outcome, Result, StepResult, Verdict

MAX_LOG_LINES = 200


def write_html(results: Sequence[Result], path: Path) -> None:
    facts = {
        "Cabinets": _each_once(result.cabinet for result in results),
        "Bench": _each_once(BENCHES.get(result.bench, result.bench) for result in results),
    }
    write_page(path, "Bench report", _overall(results), facts, _main(results))


def _main(results: Sequence[Result]) -> Iterator[str]:
    numbered = list(enumerate(results, 1))
    if others := [each for each in numbered if each[1].verdict is not Verdict.PASSED]:
        yield "<h2>Not passed</h2>"
        yield from _index(others, causes=True)
    if results:
        yield "<h2>All scenarios</h2>"
        yield from _index(numbered, causes=False)
        yield (
            '<p class="note">In the diagrams a raised, filled line is a coil that is on, or a'
            " contact that is made. ◆ is a telegram or the start of a step. A shaded band is a"
            " quiet spell that is not to scale, with its length below. Times are on the bench's"
            " clock.</p>"
        )
    for number, result in numbered:
        yield from _scenario(number, result)


def _overall(results: Sequence[Result]) -> tuple[Verdict, str]:
    counts = Counter(result.verdict for result in results)
    if not results:
        return Verdict.SKIPPED, "No scenario was run"
    worst_first = Verdict.FAILED, Verdict.ERROR, Verdict.SKIPPED, Verdict.PASSED
    worst = next(verdict for verdict in worst_first if counts[verdict])
    word = {Verdict.FAILED: "Failed", Verdict.PASSED: "Passed"}.get(worst, "Incomplete")
    rest = {Verdict.FAILED: "failed", Verdict.ERROR: "in error", Verdict.SKIPPED: "skipped"}
    tally = "".join(f", {counts[verdict]} {rest[verdict]}" for verdict in rest if counts[verdict])
    total = f"{len(results)} scenario{'s' * (len(results) > 1)}"
    return worst, f"{word}: {counts[Verdict.PASSED]} of {total} passed{tally}"


def _index(numbered: Sequence[tuple[int, Result]], *, causes: bool) -> Iterator[str]:
    yield '<table><thead><tr><th class="number">No.</th><th>Verdict</th><th>Scenario</th>'
    yield '<th class="wide">Cabinet</th></tr></thead><tbody>'
    for number, result in numbered:
        cause = f'<div class="cause">{_cause(result)}</div>' if causes else ""
        yield (
            f'<tr><td class="number">{number}</td><td>{_badge(result.verdict)}</td>'
            f'<td class="text"><a href="#s{number}">{as_text(result.title)}</a>{cause}</td>'
            f'<td class="wide">{as_text(result.cabinet)}</td></tr>'
        )
    yield "</tbody></table>"


def _scenario(number: int, result: Result) -> Iterator[str]:
    yield f'<section id="s{number}"><div class="head">'
    yield f"<h2>{number}. {as_text(result.title)} {_badge(result.verdict)}</h2>"
    about = result.file, f"cabinet {result.cabinet}", f"{result.bench} bench"
    yield f'<p class="note">{" · ".join(map(as_text, about))} <a class="up" href="#top">Top</a></p>'
    if result.verdict is not Verdict.PASSED:
        lead = "<strong>First failure.</strong> " * (result.first_failure is not None)
        yield f'<p class="finding {result.verdict}">{lead}{_cause(result)}</p>'
    yield "</div>"
    if result.trace.initial or result.trace.telegrams:
        yield f'<figure tabindex="0">{diagram_of(result)}</figure>'
        if idle := split_elements(result)[1]:
            yield (
                '<p class="note">Not drawn, as no step names them and no coil or contact changes:'
                f" {as_text(', '.join(idle))}.</p>"
            )
    yield '<table><thead><tr><th class="number">Step</th><th>Outcome</th><th>Does</th>'
    yield '<th class="number wide">Line</th><th class="number">At</th>'
    yield '<th class="number wide">Took</th></tr></thead><tbody>'
    yield from (_step(n, step) for n, step in enumerate(result.steps, 1))
    yield "</tbody></table>"
    yield from _log(result)
    yield "</section>"


def _step(number: int, step: StepResult) -> str:
    at = took = ""
    if step.start is not None:
        at = f"{step.start / SECOND:.3f} s"
        if step.end is not None and (length := (step.end - step.start) // MS * MS):
            took = spoken(length)
    message = f'<div class="cause">{as_text(step.message)}</div>' if step.message else ""
    marked = ' class="failure"' * (step.outcome is Outcome.FAILED)
    return (
        f'<tr{marked}><td class="number">{number}</td><td>{_badge(step.outcome)}</td>'
        f'<td class="text"><code>{as_text(step.text)}</code>{message}</td>'
        f'<td class="number wide">{step.line}</td><td class="number">{at}</td>'
        f'<td class="number wide">{took}</td></tr>'
    )


def _log(result: Result) -> Iterator[str]:
    if lines := result.log[-MAX_LOG_LINES:]:
        part = f", the last {len(lines)} of {len(result.log)} lines" * (lines != result.log)
        opened = " open" * (result.verdict in (Verdict.FAILED, Verdict.ERROR))
        text = as_text("\n".join(lines))
        yield f"<details{opened}><summary>Gateway's log{part}</summary><pre>{text}</pre></details>"


def _cause(result: Result) -> str:
    if step := result.first_failure:
        place = f"Step {result.steps.index(step) + 1}, line {step.line}"
        return f"{place}: <code>{as_text(step.text)}</code>\n{as_text(step.message)}"
    return as_text(result.message)


def _badge(word: Verdict | Outcome) -> str:
    return f'<span class="badge {word.replace(" ", "-")}">{SIGNS[word]} {word}</span>'


def _each_once(texts: Iterable[str]) -> str:
    return ", ".join(dict.fromkeys(texts))
