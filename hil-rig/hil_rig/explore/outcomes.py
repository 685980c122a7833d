"""The invariants by name, and the two ways in which a search ends early."""

from collections.abc import Callable, Mapping
from enum import Enum

Levels = Mapping[str, bool | None]
"""Inputs by name: made, open, or None for unknown."""
LEVEL_WORDS = {True: "made", False: "open", None: "unknown"}
JUST = 1
"""A nanosecond, so that what happens exactly at a limit is in time."""


class Rule(Enum):
    POSITION = "no unproven end position"
    COILS = "never both WR coils"
    UNLOCK = "no WR drive without proven unlock"
    COMMAND = "no drive without a command"
    TIME_OUT = "no drive past the time-out"
    ASPECT = "no aspect less restrictive than commanded"
    REPORT = "no unproven aspect reported"
    LINK = "outputs off once the link is down and a running throw has ended"
    RUNS = "the element neither crashes nor spins"


class Breach(Exception):
    """An invariant does not hold. `why` finds the reason in the contacts of the last step."""

    def __init__(
        self, rule: Rule, text: str, why: Callable[[Levels], str | None] | None = None
    ) -> None:
        super().__init__(text)
        self.rule, self.text, self.why = rule, text, why


class Refused(BaseException):
    """The search cannot be complete, so it gives no verdict.

    It is raised from inside the element too, where no `except Exception` may swallow it.
    """
