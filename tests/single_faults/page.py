"""docs/single-faults.md, from the trials. `python -m tests.single_faults.page` writes it."""

import textwrap
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from gateway.times import MS, spoken
from tests.single_faults import truth
from tests.single_faults.limits import LIMITS, limit_of
from tests.single_faults.trials import Campaign, subjects

PAGE = Path(__file__).parents[2] / "docs" / "single-faults.md"
TEMPLATE = Path(__file__).with_name("page.md.in")


class Finding(NamedTuple):
    outcome: str
    at_rest: str
    in_operation: str
    named: bool


def all_trials():
    return [trial for subject in subjects() for trial in Campaign(subject).trials()]


def render(trials):
    faults = _grouped(trials, lambda trial: (trial.subject, trial.stuck))
    harmful = sum(map(_wrong_side, faults.values()))

    def how_many(holds):
        count = sum(all(map(holds, runs)) for runs in faults.values())
        return "all" if count == len(faults) else str(count)

    return TEMPLATE.read_text().format(
        faults=len(faults),
        runs=len(trials),
        revealed=how_many(lambda trial: trial.revealed is not None).capitalize(),
        named=how_many(lambda trial: trial.naming),
        harmless=len(faults) - harmful,
        harmful=harmful,
        post=spoken(truth.IN_THE_POST),
        changing=spoken(truth.CHANGING),
        turning=spoken(truth.TURNING),
        points=_table({key: runs for key, runs in faults.items() if key[0].is_point}),
        signals=_table({key: runs for key, runs in faults.items() if not key[0].is_point}),
        limits="\n".join(_limits(trials)),
    )


def _grouped(items, key):
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups


def _met(runs):
    return {limit_of(trial, spell) for trial in runs for spell in trial.spells}


def _wrong_side(runs):
    return any(limit is None or limit.wrong_side for limit in _met(runs))


def _finding(runs):
    met, symptoms = _met(runs), set().union(*(trial.symptoms for trial in runs))
    wrong = [each.name for each in LIMITS if each in met and each.wrong_side]
    wrong += ["unexplained"] * (None in met)
    rest = sorted(symptoms) + [each.name for each in LIMITS if each in met and not each.wrong_side]
    verdict = f"**Wrong side: {', '.join(wrong)}.**" if wrong else "Safe."
    return Finding(
        f"{verdict} {', '.join(rest).capitalize()}".strip(),
        _when([trial for trial in runs if not trial.operation.commands]),
        _when([trial for trial in runs if trial.operation.commands]),
        all(trial.naming for trial in runs),
    )


def _when(runs):
    waits = [trial.revealed for trial in runs]
    if None in waits:
        return "**Never**" if set(waits) == {None} else "**Not always**"
    if not any(waits):
        return "At once"
    is_point = runs[0].subject.is_point
    throws = "next throw" if max(waits) == 1 else f"within {max(waits)} throws"
    later = throws if is_point else "a later aspect"
    if all(waits):
        return later.capitalize()
    if runs[0].operation.commands:
        return f"At once, or {later}"
    return f"At once {'at one end' if is_point else 'in some aspects'}, or {later}"


def _table(faults):
    """One row for the channels whose findings are equal, in the types where they are equal."""
    findings = {key: _finding(runs) for key, runs in faults.items()}
    rows = defaultdict(list)
    for (stuck, finding), keys in _grouped(findings, lambda key: (key[1], findings[key])).items():
        having = [subject for subject, other in faults if other == stuck]
        types = _types([subject for subject, _ in keys], having)
        rows[stuck.side, stuck.how, types, finding] += keys
    lines = [
        "| Channel | Fault | Types | Outcome | Revealed, if put in at rest | If in mid-operation"
        " | Alarm names it, as in |",
        "|---" * 7 + "|",
    ]
    order = sorted(rows, key=lambda row: (row[0] == "input", rows[row][0][1].channel, row[1:3]))
    for side, how, types, finding in order:
        keys = rows[side, how, types, finding]
        channels = " ".join(dict.fromkeys(f"`{stuck.channel}`" for _, stuck in keys))
        alarm = f"Yes: {_commonest(faults[keys[0]])}" if finding.named else "**No**"
        cells = f"{side.capitalize()} {channels}", how.capitalize(), types, *finding[:3], alarm
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def _commonest(runs):
    texts = sorted(text for trial in runs for text in trial.naming)
    return max(texts, key=texts.count)


def _types(some, having):
    if some == having:
        return "All"
    drives = {False: "two coils", True: "polarity"}
    for polarity, drive in drives.items():
        if some == [each for each in having if each.polarity is polarity]:
            return f"All, by {drive}"
    names = []
    for kind, wired in _grouped(some, lambda subject: subject.kind).items():
        whole = wired == [each for each in having if each.kind == kind]
        names.append(f"`{kind}`" + ("" if whole else f" by {drives[wired[0].polarity]}"))
    return ", ".join(names)


def _limits(trials):
    for limit in LIMITS:
        spells = [x for trial in trials for x in trial.spells if limit_of(trial, x) is limit]
        if spells:
            longest = spoken(-(-max(spell.length for spell in spells) // MS) * MS)
            text = f"- **{limit.name.capitalize()}.** {limit.text.format(longest=longest)}"
            yield textwrap.fill(text, 110, subsequent_indent="  ", break_on_hyphens=False)


if __name__ == "__main__":
    PAGE.write_text(render(all_trials()))
