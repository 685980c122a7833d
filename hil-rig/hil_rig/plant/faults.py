"""What can go wrong in the field. A relay is named by its coil, a contact by its input."""

from collections.abc import Set
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Fault:
    """Those here can befall any element. A kind's own are beside its plant."""


@dataclass(frozen=True, slots=True)
class Welded(Fault):
    """The relay does not drop once it is up. WR stays where it is."""

    relay: str


@dataclass(frozen=True, slots=True)
class DeadRelay(Fault):
    """The coil is open."""

    relay: str


@dataclass(frozen=True, slots=True)
class FalseFeed(Fault):
    """The coil is energised, whatever its output says."""

    relay: str


@dataclass(frozen=True, slots=True)
class OpenContact(Fault):
    contact: str


@dataclass(frozen=True, slots=True)
class ShortedContact(Fault):
    contact: str


@dataclass(frozen=True, slots=True)
class Bounce(Fault):
    """The contact is worn: it chatters whenever it makes, and at once if it is made."""

    contact: str


Faults = Set[Fault]
