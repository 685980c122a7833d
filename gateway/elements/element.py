"""What a cabinet needs of any element. Only its interpreter knows its commands and reports."""

from collections.abc import Mapping
from typing import Protocol, runtime_checkable

from gateway.elements.distrust import Suspects
from gateway.elements.fault import Fault
from gateway.elements.logic import Contacts
from gateway.protocols.sci.messages import Interface, Said


class Element(Protocol):
    @property
    def outputs(self) -> frozenset[str]:
        """The coils that should be energised now."""

    @property
    def faults(self) -> Mapping[str, Fault]:
        """Each present fault, by the kind of its alarm."""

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


@runtime_checkable
class Delaying(Protocol):
    def in_on_delay(self, contact: str) -> bool:
        """Whether the element is timing this contact, which it will believe only afterwards."""


@runtime_checkable
class Punctual(Protocol):
    """After a stall it acts and reports at once, while other elements wait for their contacts."""

    def allow_until(self, time: int) -> None:
        """Judge no proof late before this time, when the contacts that waited will count."""


@runtime_checkable
class Staged(Protocol):
    @property
    def sequels(self) -> frozenset[str]:
        """The coils that never begin a movement, and only carry on one that must finish."""


@runtime_checkable
class Rhythmic(Protocol):
    @property
    def can_flash(self) -> bool: ...

    @property
    def between_flashes(self) -> bool: ...

    def keeps_time(self, name: str, *, output: bool) -> bool:
        """Whether this wire is following a rhythm whose two phases have proven."""


class NotConfigured(Exception):
    """A well-formed command asks for something that this element does not have."""


class Interpreter(Protocol):
    """What stands between an element, which speaks the railway's words, and SCI."""

    interface: Interface
    element: Element
    meanings: Mapping[Said, str] = {}
    """For the commands and reports that the recorder acts on, the `means` of their notes."""
    waits_after_stall: bool = False
    """Even with no outputs, since a timer that ran out on old news would do lasting harm."""

    def obey(self, command: Said, now: int) -> None:
        """Pass a command to the element, or raise `NotConfigured`."""

    def status(self) -> tuple[Said, ...]:
        """The element's state, in start-up order. Each telegram is sent again when it changes."""

    def answers(self) -> list[Said]:
        """Telegrams that tell of an event rather than a state, each given once."""
        return []

    def news(self, changed: list[Said]) -> list[Said]:
        """What is sent for the part of the status that has changed, which may also say why."""
        return changed

    def words(self, said: Said) -> str:
        """A command or a report as the log gives it."""
