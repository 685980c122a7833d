"""What stands between an element, which speaks the railway's words, and SCI."""

from collections.abc import Mapping
from typing import Protocol

from gateway.elements.element import Element
from gateway.protocols.sci.messages import Interface, Said


class NotConfigured(Exception):
    """A well-formed command asks for something that this element does not have."""


class Interpreter(Protocol):
    @property
    def interface(self) -> Interface: ...

    @property
    def element(self) -> Element: ...

    @property
    def meanings(self) -> Mapping[Said, str]:
        """For the commands and reports that the recorder acts on, the `means` of their notes."""

    def obey(self, command: Said, now: int) -> None:
        """Pass a command to the element, or raise `NotConfigured`."""

    def status(self) -> tuple[Said, ...]:
        """The element's state, in start-up order. Each telegram is sent again when it changes."""

    def answers(self) -> list[Said]:
        """Telegrams that tell of an event rather than a state, each given once."""

    def words(self, said: Said) -> str:
        """A command or a report as the log gives it."""
