"""Notices when any of some contacts has changed."""

from gateway.elements.logic import Contacts


class Movement:
    def __init__(self, names: tuple[str, ...]) -> None:
        self._names = names
        self._levels: tuple[bool | None, ...] = (None,) * len(names)

    def moved(self, contacts: Contacts) -> bool:
        """Since it was last asked."""
        before, self._levels = self._levels, tuple([contacts[name] for name in self._names])
        return before != self._levels
