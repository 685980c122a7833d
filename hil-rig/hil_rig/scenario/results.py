"""What a run of one scenario leaves, for reports to render. Times are ns on the bench's clock."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

from hil_rig.plant.apparatus import Edge


class Verdict(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    SKIPPED = "skipped"
    """Nothing failed, but the bench could not do a step. It is not a pass."""
    ERROR = "error"
    """The bench broke down, which says nothing of the cabinet."""


class Outcome(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    SKIPPED = "skipped"
    NOT_RUN = "not run"


@dataclass(frozen=True, slots=True)
class StepResult:
    line: int
    text: str
    outcome: Outcome
    start: int | None = None
    """None for a step that was never begun."""
    end: int | None = None
    """For a `never`, when it was violated or ceased to be watched."""
    message: str = ""


@dataclass(frozen=True, slots=True)
class Telegram:
    time: int
    element: str
    kind: Literal["command", "report"]
    """A command goes to the cabinet, and a report comes from it."""
    text: str


@dataclass(frozen=True, slots=True)
class Trace:
    """`initial` has every terminal's level at time 0, and `edges` each change, in order."""

    initial: tuple[Edge, ...] = ()
    edges: tuple[Edge, ...] = ()
    telegrams: tuple[Telegram, ...] = ()
    end: int = 0


@dataclass(frozen=True, slots=True)
class Result:
    title: str
    file: str
    cabinet: str
    bench: str
    verdict: Verdict
    steps: tuple[StepResult, ...]
    message: str = ""
    """Why it did not pass."""
    trace: Trace = Trace()
    log: tuple[str, ...] = ()
    elapsed: int = 0
    """By the wall clock, whichever clock the bench has."""

    @property
    def first_failure(self) -> StepResult | None:
        return next((step for step in self.steps if step.outcome is Outcome.FAILED), None)
