"""A scenario's steps, each read against its cabinet."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from gateway.settings.cabinet import CabinetSettings
from gateway.times import SECOND
from hil_rig.bench.harness import Need
from hil_rig.scenario.actions import ACTIONS, DAEMON_DOWN
from hil_rig.scenario.conditions import CONDITIONS, WRONG_SIDE
from hil_rig.scenario.faults import read_fault
from hil_rig.scenario.meanings import Action, Condition, Event
from hil_rig.scenario.phrase import Phrase

WITHIN = 1 * SECOND


@dataclass(frozen=True, slots=True)
class Wait:
    time: int
    until: bool
    """Whether the time counts from the first step, and not from this one."""


@dataclass(frozen=True, slots=True)
class Expect:
    condition: Condition
    within: int
    lasting: int


@dataclass(frozen=True, slots=True)
class Never:
    condition: Condition
    lasting: int | None
    """None for the rest of the scenario, while the steps that follow run."""


@dataclass(frozen=True, slots=True)
class Remark:
    text: str


Order = Action | Wait | Expect | Never | Remark


@dataclass(frozen=True, slots=True)
class Step:
    line: int
    text: str
    order: Order

    @property
    def is_check(self) -> bool:
        return isinstance(self.order, Expect | Never)

    @property
    def needs_judge(self) -> bool:
        return isinstance(self.order, Expect | Never) and self.order.condition is WRONG_SIDE

    @property
    def need(self) -> Need | None:
        if isinstance(self.order, Expect | Never):
            return self.order.condition.need
        return self.order.need if isinstance(self.order, Action) else None


@dataclass(frozen=True, slots=True)
class Scenario:
    title: str
    file: str
    config: Path
    cabinet: str
    """Its name."""
    steps: tuple[Step, ...]


def read_step(text: str, settings: CabinetSettings, line: int = 0) -> Step:
    """Raises `ValueError` with the cause."""
    phrase = Phrase(text, settings)
    order = phrase.choice("step", VERBS)(phrase)
    phrase.end()
    return Step(line, text, order)


def faults_after(action: Action, faults: frozenset[Hashable]) -> frozenset[Hashable]:
    """Raises `ValueError` if the action makes no sense while these faults are in."""
    if action.begins in faults:
        down = action.begins == DAEMON_DOWN
        raise ValueError("the daemon is not running" if down else "that fault is in already")
    if action.ends is not None and action.ends not in faults:
        down = action.ends == DAEMON_DOWN
        raise ValueError("the daemon is running" if down else "that fault has not been injected")
    return (faults | {action.begins}) - {action.ends, None}


def _wait(phrase: Phrase) -> Wait:
    until = phrase.skip("until")
    if not until:
        phrase.skip("for")
    return Wait(phrase.duration(), until)


def _expect(phrase: Phrase) -> Expect:
    condition = phrase.choice("condition", CONDITIONS)(phrase)
    within = phrase.duration() if phrase.skip("within") else WITHIN
    lasting = phrase.duration() if phrase.skip("for") else 0
    if isinstance(condition, Event):
        if lasting:
            raise ValueError("this is an event, which cannot last; leave out `for`")
        condition = condition.wider or condition
    return Expect(condition, within, lasting)


def _never(phrase: Phrase) -> Never:
    condition = phrase.choice("condition", CONDITIONS)(phrase)
    if phrase.skip("within"):
        raise ValueError("never takes `for`, not `within`")
    lasting = phrase.duration() if phrase.skip("for") else None
    if lasting == 0:
        raise ValueError("a never for no time would check nothing")
    return Never(condition, lasting)


VERBS: dict[str, Callable[[Phrase], Order]] = {
    "expect": _expect,
    "never": _never,
    "wait": _wait,
    "inject": partial(read_fault, inject=True),
    "repair": partial(read_fault, inject=False),
    **ACTIONS,
    "note": lambda phrase: Remark(phrase.text("text, in double quotes")),
}
