"""The table of docs/single-faults.md. `python -m tests.hil_rig.safety.faults.summary` writes it."""

import re
from pathlib import Path

from gateway.times import MS, spoken
from hil_rig.safety.faults.findings import finding_of
from hil_rig.safety.faults.timings import USUAL
from hil_rig.safety.faults.trials import Revealed, Trials, faults_of
from hil_rig.safety.faults.wording import fault_words
from hil_rig.safety.workers import shared_out
from tests.hil_rig.safety.faults.shipped import shipped, subjects_of

PAGE = Path(__file__).parents[4] / "docs" / "single-faults.md"
HEAD = (
    "| Type | Faults | With a lasting wrong-side outcome | Longest transient"
    " | Not revealed within one cycle |\n|---|---|---|---|---|\n"
)
_found = {}


def findings_of(wired, jobs=None):
    """Also the faults of a relay or contact that, with the usual times, was once in no alarm."""
    (subject,) = subjects_of(X=wired.keys())

    def work(fault):
        runs = list(trials.of(fault))
        part = getattr(fault, "relay", None) or getattr(fault, "contact", None)
        alarms = (" ".join(run.sign.alarms) for run in runs if run.case.timing.words == USUAL)
        named = all(part in re.findall(r"\w+", text) for text in alarms)
        return finding_of(fault, runs), bool(part) and not named

    if (design := subject.element.design) not in _found:
        trials = Trials(subject)
        assert not trials.remark
        _found[design] = list(shared_out(work, faults_of(subject), jobs))
    return [x for x, _ in _found[design]], [x.fault for x, unnamed in _found[design] if unnamed]


def label(wired):
    return f"| `{wired.kind}`{f' with {wired.option}' * bool(wired.option)} |"


def row(wired, findings):
    lengths = [x.harm.length for each in findings for x in each.outcomes if not x.harm.lasting]
    cells = (
        len(findings),
        _named(each for each in findings if each.lasting),
        spoken(-(-max(lengths) // (10 * MS)) * 10 * MS) if lengths else "none",
        _named(each for each in findings if each.latest > Revealed.IN_THE_CYCLE),
    )
    return label(wired) + "".join(f" {cell} |" for cell in cells) + "\n"


def _named(findings):
    names = [fault_words(each.fault) for each in findings]
    return f"**{len(names)}:** {', '.join(names)}" if names else "none"


def write(rows):
    table = re.compile(re.escape(HEAD) + r"(\|.*\n)*")
    PAGE.write_text(table.sub(lambda _: HEAD + "".join(rows), PAGE.read_text()))


if __name__ == "__main__":
    write([row(wired, findings_of(wired)[0]) for wired in shipped()])
