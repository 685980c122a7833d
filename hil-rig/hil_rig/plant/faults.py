"""What can go wrong in the field. A relay is named by its coil, a contact by its input."""

from collections.abc import Set
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Obstruction:
    """A stone in the open blade: the machine cannot reach the end opposite to its last one."""

    machine: str


@dataclass(frozen=True, slots=True)
class Trailing:
    """A train forces the machine out of its lock or, if `through`, to the other end.

    The repair cranks it back, unless its motor has moved it since.
    """

    machine: str
    through: bool = False


@dataclass(frozen=True, slots=True)
class NoMotorPower:
    """The supply of all the point's motors has failed."""


@dataclass(frozen=True, slots=True)
class Welded:
    """The relay does not drop once it is up. WR stays where it is."""

    relay: str


@dataclass(frozen=True, slots=True)
class DeadRelay:
    """The coil is open."""

    relay: str


@dataclass(frozen=True, slots=True)
class StuckOff:
    """A polarity output never comes on. Unlike a dead relay, WR is then pulled to normal."""

    relay: str


@dataclass(frozen=True, slots=True)
class FalseFeed:
    """The coil is energised, whatever its output says."""

    relay: str


@dataclass(frozen=True, slots=True)
class OpenContact:
    contact: str


@dataclass(frozen=True, slots=True)
class ShortedContact:
    contact: str


@dataclass(frozen=True, slots=True)
class Bounce:
    """The contact is worn: it chatters whenever it makes, and at once if it is made."""

    contact: str


@dataclass(frozen=True, slots=True)
class DeadLamp:
    lamp: str


@dataclass(frozen=True, slots=True)
class NoTrackPower:
    """The track circuit's supply has failed, so its relay drops."""

    section: str


Fault = (
    Obstruction
    | Trailing
    | NoMotorPower
    | Welded
    | DeadRelay
    | StuckOff
    | FalseFeed
    | OpenContact
    | ShortedContact
    | Bounce
    | DeadLamp
    | NoTrackPower
)
Faults = Set[Fault]
