"""From the levels on the wires to contacts that can be believed."""

from collections.abc import Iterable

from gateway.elements.logic import Contacts
from gateway.times import due


class Debouncer:
    """A contact is made after `debounce`, broken after `break_delay`, and unknown at once."""

    def __init__(self, names: Iterable[str], debounce: int, break_delay: int) -> None:
        self.raw: dict[str, bool | None] = dict.fromkeys(names)
        self.contacts: Contacts = dict(self.raw)
        self._debounce = debounce
        self._break_delay = break_delay
        self._settling: dict[str, int] = {}
        self._overdue: dict[str, bool | None] = {}

    @property
    def wake(self) -> int | None:
        return min(self._settling.values(), default=None)

    @property
    def settled_at(self) -> int | None:
        """When the last of the present levels will count."""
        return max(self._settling.values(), default=None)

    def restart(self, name: str, now: int, *, counted_too: bool) -> bool:
        """Have a make begin again, if it does not count yet. True if there was such a make."""
        if not self.raw[name] or not (counted_too or name in self._settling):
            return False
        if self.contacts[name]:
            self._overdue.setdefault(name, False)
        self._settling[name] = now + self._debounce
        return True

    def sense(self, name: str, level: bool | None, now: int, waited: int = 0) -> None:
        """An edge that may have `waited` so long is taken for an old break, or for a new make."""
        if level is self.raw[name]:
            return
        if level and due(self._settling.get(name), now) and self.contacts[name]:
            # The break has outlasted its delay, and a late `settle` must not forgive it.
            self._overdue[name] = self.raw[name]
        self.raw[name] = level
        counted = self._overdue.get(name, self.contacts[name])
        if level is counted:
            self._settling.pop(name, None)
        elif level is None:
            self._settling[name] = now
        elif counted:
            self._settling[name] = now - waited + self._break_delay
        else:
            # An unknown contact found open waits too: it may be in the middle of a bounce.
            self._settling[name] = now + self._debounce

    def settle(self, now: int, *, makes: bool = True) -> bool:
        """Count the levels that have held long enough. True if `contacts` is new."""
        ripe = {
            name: self.raw[name]
            for name, at in self._settling.items()
            if at <= now and (makes or not self.raw[name]) and name not in self._overdue
        }
        if not ripe and not self._overdue:
            return False
        for name in ripe:
            del self._settling[name]
        self.contacts = {**self.contacts, **self._overdue, **ripe}
        self._overdue = {}
        return True
