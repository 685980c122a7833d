"""Neutral and watchdog relays, and the contacts that any moving part carries."""

from collections.abc import Set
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


Part = tuple[tuple[Contact, ...], State]
"""The contacts that something carries, and how it stands."""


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


class WatchdogRelay:
    """Each rising edge of its input holds it up for a while."""

    def __init__(self, hold: int) -> None:
        self.wake: int | None = None
        """When it drops, while it is up."""
        self._hold = hold
        self._level = False

    @property
    def up(self) -> bool:
        return self.wake is not None

    def drive(self, on: bool, now: int) -> None:
        if on and not self._level:
            self.wake = now + self._hold
        self._level = on

    def advance(self, now: int) -> None:
        if self.wake is not None and self.wake <= now:
            self.wake = None
