"""The two ways in which a search ends early."""

from collections.abc import Callable, Mapping

from hil_rig.safety.rules import Rule

Levels = Mapping[str, bool | None]
"""Inputs by name: made, open, or None for unknown."""
LEVEL_WORDS = {True: "made", False: "open", None: "unknown"}
JUST = 1
"""A nanosecond, so that what happens exactly at a limit is in time."""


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

    def __init__(self, text: str, in_code: str = "") -> None:
        """`in_code` is for a programmer, and may name what `text` may not."""
        super().__init__(text)
        self.text, self.in_code = text, in_code
