"""Callers turned away, and calls that fail. They are counted, and logged ever more rarely."""

from collections import Counter, defaultdict
from collections.abc import Callable
from typing import Any

from gateway.cabinet.effects import Note
from gateway.settings.links import Address

MAX_CAUSES = 32


class Strangers:
    def __init__(self, cabinet: str, log: Callable[[Note], None]) -> None:
        self.count = 0
        self._cabinet = cabinet
        self._log = log
        self._causes: dict[tuple[str, int], Counter[str]] = defaultdict(Counter)

    def turned_away(self, sender: tuple[Any, ...]) -> None:
        self.count += 1
        if _is_round(self.count):
            whom = Address(*sender[:2])
            text = f"{whom} is not a configured peer ({self.count} turned away so far)"
            self._log(Note(self._cabinet, text))

    def complain(self, link: str, bearer: int, what: str, cause: str) -> None:
        """Each cause has a count of its own, so that a flood of one cannot hide another."""
        causes = self._causes[link, bearer]
        topic = cause if cause in causes or len(causes) < MAX_CAUSES else ""
        causes[topic] += 1
        if _is_round(times := causes[topic]):
            self._log(Note(link, f"{what}: {cause}" + (f" ({times} times)" if times > 1 else "")))

    def forget(self, link: str, bearer: int) -> None:
        """The bearer works, so its next trouble is news."""
        self._causes.pop((link, bearer), None)


def _is_round(count: int) -> bool:
    return str(count).rstrip("0") == "1"
