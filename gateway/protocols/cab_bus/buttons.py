"""An MMI's buttons as it sends them: once a slot, though a finger is quicker than that."""

from collections.abc import Iterable, Iterator

from gateway.protocols.cab_bus.frames import Record
from gateway.protocols.cab_bus.records import ButtonState, encode

MAX_CHANGES = 3
"""Kept for each button. Quicker tapping loses whole presses, so that it is not played out late."""


class Buttons:
    """Each change gets a slot of its own, so that a tap is not lost nor tapping read as holding."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._pressed: dict[str, bool | None] = dict.fromkeys(names)
        self._changes: dict[str, list[bool]] = {}

    def sense(self, name: str, pressed: bool | None, *, connected: bool) -> None:
        if pressed is None or not connected:
            self._changes.pop(name, None)
        elif pressed is not self._pressed.get(name):
            changes = self._changes.setdefault(name, [])
            changes.append(pressed)
            if len(changes) > MAX_CHANGES:
                del changes[-2:]
        self._pressed[name] = pressed

    def forget_changes(self) -> None:
        self._changes.clear()

    def records(self) -> Iterator[Record]:
        for name, pressed in self._pressed.items():
            changes = self._changes.get(name)
            yield encode(ButtonState(name, changes[0] if changes else pressed))
            # Not reached if the slot had no room for the record.
            if changes:
                del changes[0]
