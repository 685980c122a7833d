"""Invariants that share no state, so that each can be held against the element by itself."""

from collections.abc import Callable, Hashable
from typing import Any


class Witness:
    """A watch that ignores whatever it has no method for."""

    def _ignore(self, *_: Any, **__: Any) -> None:
        pass

    def __getattr__(self, call: str) -> Callable[..., None]:
        if call.startswith("_"):
            raise AttributeError(call)
        return self._ignore

    def heeds(self, report: Any) -> Hashable:
        """As much of a report as `check` is shown. It may depend on the design, but on no state."""
        return report  # type: ignore[no-any-return]


class Together:
    """Several witnesses as one watch. The wide search takes them one at a time."""

    def __init__(self, *witnesses: Witness) -> None:
        self.witnesses = witnesses

    def __getattr__(self, call: str) -> Callable[..., None]:
        def tell(*given: Any, **named: Any) -> None:
            for each in self.witnesses:
                getattr(each, call)(*given, **named)

        return tell

    def check(self, facts: Any, outputs: frozenset[str], report: Any, now: int) -> None:
        """There is no report if only time has passed."""
        for each in self.witnesses:
            each.check(facts, outputs, None if report is None else each.heeds(report), now)
