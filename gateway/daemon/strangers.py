"""Senders that are not configured peers. They are counted, and logged ever more rarely."""

from collections.abc import Callable
from typing import Any

from gateway.config.link_settings import Address


class Strangers:
    def __init__(self, log: Callable[[str], None]) -> None:
        self.count = 0
        self._log = log
        self._next_logged = 1

    def turned_away(self, sender: tuple[Any, ...]) -> None:
        self.count += 1
        if self.count == self._next_logged:
            self._next_logged *= 10
            whom = Address(*sender[:2])
            self._log(f"{whom} is not a configured peer ({self.count} turned away so far)")
