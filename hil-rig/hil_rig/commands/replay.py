"""`hil-rig replay`."""

import sys
from datetime import UTC, datetime
from pathlib import Path

import yaml

from gateway.commands.exits import BAD_INPUT, FAILED
from gateway.config.load import load
from gateway.monitor.recording import Recording, RecordingError, local_time, period
from gateway.reading.nodes import VERSION
from gateway.settings.cabinet import CabinetSettings
from gateway.text import printable
from hil_rig.bench import terms
from hil_rig.replay.facts import Role
from hil_rig.replay.script import Script
from hil_rig.replay.span import read_span
from hil_rig.scenario.results import Verdict
from hil_rig.scenario.runner import run_scenario
from hil_rig.scenario.steps import Scenario, Step, read_step

_FIRST_STEP_LINE = 5


def main(config: Path, since: str, until: str | None, element: list[str]) -> int:
    settings = load(config)
    try:
        start, end = period(since, until, datetime.now(UTC))
        names = dict.fromkeys(terms.owner(x, settings).name for x in element) or settings.elements
        span = read_span(Recording(settings.state), settings, names, start or 0, end)
        steps = _steps(list(Script(span, settings, names).steps()), settings)
    except (ValueError, RecordingError) as error:
        _say(str(error))
        return BAD_INPUT
    title = f"{settings.name} as recorded from {local_time(span.facts[0].event.wall)}"
    texts = [step.text for step in steps]
    document = {
        "version": VERSION,
        "title": title,
        "cabinet": str(config.absolute()),
        "steps": texts,
    }
    text = yaml.safe_dump(document, allow_unicode=True, sort_keys=False, width=sys.maxsize)
    sys.stdout.buffer.write(text.encode())
    sys.stdout.flush()
    facts = *span.going_on.values(), *span.facts
    for lacking in dict.fromkeys(fact.text for fact in facts if fact.role is Role.FOREIGN):
        _say(f"not replayed: {lacking}")
    if span.cut_short:
        _say(span.cut_short)
    result = run_scenario(Scenario(title, "scenario", config, settings.name, steps))
    if result.verdict is Verdict.PASSED:
        _say(f"{len(steps)} steps, with the same outcome on the simulated clock")
        return 0
    _say("the outcome differs on the simulated clock", *result.message.splitlines())
    return FAILED


def _steps(texts: list[str], settings: CabinetSettings) -> tuple[Step, ...]:
    try:
        steps = tuple(read_step(x, settings, n) for n, x in enumerate(texts, _FIRST_STEP_LINE))
    except ValueError as error:
        raise ValueError(f"the recording does not fit the file as it is now: {error}") from error
    if not any(step.is_check for step in steps):
        raise ValueError("the cabinet did nothing in that time")
    return steps


def _say(*lines: str) -> None:
    print(*map(printable, lines), sep="\n", file=sys.stderr)
