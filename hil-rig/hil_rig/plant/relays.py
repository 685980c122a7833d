"""Neutral relays, and the contacts that any moving part carries."""

from collections.abc import Iterable, Set
from dataclasses import dataclass
from enum import Enum

from gateway.times import MS
from hil_rig.plant.faults import Faults, Welded

State = bool | Enum
"""Of a neutral relay or a supply (True is up), or of a part that has more than two, as WR has."""


@dataclass(frozen=True, slots=True)
class Contact:
    """An input, and the states of the part that carries it in which it is made."""

    name: str
    made_in: frozenset[State] = frozenset({True})


def levels(parts: Iterable[tuple[Iterable[Contact], State]]) -> dict[str, bool]:
    """What each input reads. Contacts of one name on several parts are in series."""
    made: dict[str, bool] = {}
    for contacts, state in parts:
        for contact in contacts:
            made[contact.name] = made.get(contact.name, True) and state in contact.made_in
    return made


@dataclass(frozen=True, slots=True)
class RelayWiring:
    coil: str
    contacts: tuple[Contact, ...] = ()
    pick: int = 40 * MS
    drop: int = 30 * MS


class Relay:
    """A neutral relay. A pulse shorter than its pick or drop time does not move it."""

    def __init__(self, wiring: RelayWiring, *, up: bool = False) -> None:
        self.wiring = wiring
        self.up = up
        self.wake: int | None = None

    def settle(self, fed: Set[str], faults: Faults, now: int) -> None:
        if self.wake is not None and self.wake <= now:
            self.up, self.wake = not self.up, None
        wiring = self.wiring
        wanted = wiring.coil in fed or (self.up and Welded(wiring.coil) in faults)
        if wanted == self.up:
            self.wake = None
        elif self.wake is None:
            self.wake = now + (wiring.pick if wanted else wiring.drop)
