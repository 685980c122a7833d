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
    """Several watches. No watch acts on the element, so each is searched with it alone."""

    def __init__(self, *watches: object) -> None:
        self.watches = watches
