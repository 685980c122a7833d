"""What a cabinet needs of any element. Commands and reports are each element's own."""

from collections.abc import Iterable, Mapping
from typing import Protocol

from gateway.elements.distrust import Suspects
from gateway.elements.logic import Contacts

CANNOT_DRIVE = "cannot drive"


class Element(Protocol):
    @property
    def outputs(self) -> frozenset[str]:
        """The coils that should be energised now."""

    @property
    def alarms(self) -> Mapping[str, str]:
        """The cause of each present fault, by kind."""

    @property
    def wake(self) -> int | None:
        """When `tick` is next due."""

    @property
    def suspects(self) -> Suspects:
        """The contacts that it has caught lying, which a restart must not forget."""

    def distrust(self, suspects: Suspects) -> None:
        """Take over those of an earlier run, before the first `sense`."""

    def sense(self, contacts: Contacts, dead_coils: frozenset[str], now: int) -> None:
        """Take every debounced input, and the outputs whose device is lost."""

    def tick(self, now: int) -> None: ...

    def link_lost(self, now: int) -> None:
        """Nobody is in command any more."""

    def halt(self, now: int) -> None:
        """Bring every output off, without finishing what is under way."""


def io_fault(contacts: Contacts, dead_coils: Iterable[str]) -> str | None:
    """Why an element cannot see or cannot act, if it cannot."""
    if None in contacts.values():
        return "cannot read " + ", ".join(name for name, made in contacts.items() if made is None)
    if dead := ", ".join(sorted(dead_coils)):
        return f"{CANNOT_DRIVE} {dead}"
    return None
