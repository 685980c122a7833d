"""What all the trials of one fault come to."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gateway.times import spoken
from hil_rig.plant.faults import Fault
from hil_rig.safety.faults.harms import Harm
from hil_rig.safety.faults.plan import BEFOREHAND
from hil_rig.safety.faults.subjects import Subject
from hil_rig.safety.faults.timings import USUAL
from hil_rig.safety.faults.trials import Revealed, Trial


class Outcome(NamedTuple):
    """The worst harm of one kind."""

    harm: Harm
    circumstances: str


@dataclass(frozen=True, slots=True)
class Finding:
    fault: Fault
    outcomes: tuple[Outcome, ...]
    """Lasting ones first, then the longest."""
    revealed: Counter[Revealed]
    """In how many runs."""
    alarm: str
    """The commonest, with one more that came beside it."""
    report: str
    """What showed the fault in runs without an alarm."""

    @property
    def runs(self) -> int:
        return self.revealed.total()

    @property
    def latest(self) -> Revealed:
        return max(self.revealed)

    @property
    def lasting(self) -> bool:
        return any(each.harm.lasting for each in self.outcomes)


class Result(NamedTuple):
    subject: Subject
    findings: Sequence[Finding]
    """None if it was not tried."""
    remark: str
    """What went wrong with no fault."""


def finding_of(fault: Fault, trials: Iterable[Trial]) -> Finding:
    worst: dict[object, tuple[Harm, Trial]] = {}
    revealed: Counter[Revealed] = Counter()
    alarms: Counter[str] = Counter()
    reports: Counter[str] = Counter()
    for trial in trials:
        revealed[trial.sign.when] += 1
        alarms.update(filter(None, ["; ".join(trial.sign.alarms[:2])]))
        reports.update(filter(None, [trial.sign.report]))
        for harm in trial.harms:
            kind = harm.spell.rule, harm.spell.limit, harm.lasting
            if kind not in worst or _weight(harm, trial) > _weight(*worst[kind]):
                worst[kind] = harm, trial
    ranked = sorted(worst.values(), key=lambda each: _weight(*each), reverse=True)
    outcomes = tuple(Outcome(harm, _circumstances(trial, harm)) for harm, trial in ranked)
    return Finding(fault, outcomes, revealed, _commonest(alarms), _commonest(reports))


def _weight(harm: Harm, trial: Trial) -> tuple[int, ...]:
    """Of equal harms, the one with the simplest story is told."""
    return harm.lasting, harm.length, not harm.sequel, -len(trial.case.operation.orders)


def _commonest(texts: Counter[str]) -> str:
    return max(texts, key=texts.__getitem__, default="")


def _circumstances(trial: Trial, harm: Harm) -> str:
    operation, instant = trial.case.operation, trial.instant
    when = f"{spoken(instant)} into the change " if instant else "at the start of the change "
    when = "at rest, before the change " if instant == BEFOREHAND else when
    told = f"The fault comes {when * bool(operation.orders)}{operation}"
    if trial.case.timing.words != USUAL:
        told += f", with {trial.case.timing.words}"
    return f"{told}; this follows later, {harm.sequel}" if harm.sequel else told
