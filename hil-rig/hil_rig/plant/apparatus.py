"""An element's plant as its terminals show it: coils in, bouncing contacts out, and faults."""

from collections import deque
from collections.abc import Set
from dataclasses import dataclass
from random import Random
from typing import Literal, Protocol

from gateway.times import MS, earliest
from hil_rig.plant import faults as f
from hil_rig.plant.relays import Part, Relay

BOUNCE = 6 * MS
MAX_BOUNCES = 3
CHATTER = range(5 * MS, 201 * MS, 5 * MS)
"""When a worn contact opens and closes again, from the moment that it makes."""


class Model:
    """What an element is wired to. Each kind has one, which knows nothing of the gateway."""

    relays: dict[str, Relay]

    @property
    def coils(self) -> tuple[str, ...]:
        return tuple(self.relays)

    @property
    def own_faults(self) -> list[f.Fault]:
        """What can befall it, beside the faults of coils and contacts."""
        return []

    @property
    def wake(self) -> int | None:
        return earliest(*(relay.wake for relay in self.relays.values()))

    def operate(self, part: str, on: bool, /) -> None:
        raise ValueError(f"{part} is not worked from the field")

    def parts(self) -> list[Part]:
        return [(relay.wiring.contacts, relay.up) for relay in self.relays.values()]

    def contacts(self) -> dict[str, bool]:
        """What each input reads. Contacts of one name on several parts are in series."""
        made: dict[str, bool] = {}
        for contacts, state in self.parts():
            for contact in contacts:
                made[contact.name] = made.get(contact.name, True) and state in contact.made_in
        return made

    def settle(self, fed: Set[str], faults: f.Faults, now: int) -> None:
        for relay in self.relays.values():
            relay.settle(fed, faults, now)


class Wiring(Protocol):
    def model(self) -> Model: ...


@dataclass(frozen=True, slots=True)
class Edge:
    """A change at one terminal."""

    time: int
    element: str
    kind: Literal["coil", "contact"]
    name: str
    on: bool


class Apparatus:
    """Each call moves time on to `now` and returns the edges up to then, in order.

    A contact that makes opens again up to `MAX_BOUNCES` times within `bounce`.
    """

    def __init__(self, name: str, wiring: Wiring, seed: int = 0, bounce: int = BOUNCE) -> None:
        self.name = name
        self.model = wiring.model()
        self.coils = dict.fromkeys(self.model.coils, False)
        self.contacts = self.model.contacts()
        self.wake: int | None = None
        self._faults: set[f.Fault] = set()
        self._forced: dict[str, bool | None] = {}
        self._random = Random(f"{seed} {name}")
        self._bounce = bounce
        self._closed = dict(self.contacts)
        self._rebounds: dict[str, deque[int]] = {name: deque() for name in self.contacts}

    @property
    def possible_faults(self) -> list[f.Fault]:
        faults = self.model.own_faults
        for coil in self.coils:
            faults += f.Welded(coil), f.DeadRelay(coil), f.FalseFeed(coil)
        for contact in self.contacts:
            faults += f.OpenContact(contact), f.ShortedContact(contact), f.Bounce(contact)
        return faults

    @property
    def faults(self) -> frozenset[f.Fault]:
        """Those that are in. A contact that is forced counts as shorted or open."""
        forced = ((name, made) for name, made in self._forced.items() if made is not None)
        stuck = ((f.ShortedContact if made else f.OpenContact)(name) for name, made in forced)
        return frozenset((*self._faults, *stuck))

    def advance(self, now: int) -> list[Edge]:
        edges = []
        while self.wake is not None and self.wake <= now:
            edges += self._settle(self.wake)
        return edges

    def drive(self, coil: str, on: bool, now: int) -> list[Edge]:
        edges = self.advance(now)
        if self.coils[coil] != on:
            self.coils[coil] = on
            edges += Edge(now, self.name, "coil", coil, on), *self._settle(now)
        return edges

    def operate(self, part: str, on: bool, now: int) -> list[Edge]:
        """What the world does to it: a hand on a switch, or a train on a section."""
        edges = self.advance(now)
        self.model.operate(part, on)
        return edges + self._settle(now)

    def inject(self, fault: f.Fault, now: int) -> list[Edge]:
        if fault not in self.possible_faults:
            alike = [str(each) for each in self.possible_faults if type(each) is type(fault)]
            hint = f"; it can have {', '.join(alike)}" if alike else ""
            raise ValueError(f"{self.name} cannot have the fault {fault}{hint}")
        edges = self.advance(now)
        self._faults.add(fault)
        if isinstance(fault, f.Bounce):
            self._closed[fault.contact] = False  # as if it made only now
        return edges + self._settle(now)

    def repair(self, fault: f.Fault, now: int) -> list[Edge]:
        if fault not in self._faults:
            raise ValueError(f"{self.name} does not have the fault {fault}")
        edges = self.advance(now)
        self._faults.remove(fault)
        if isinstance(fault, f.Bounce):
            self._rebounds[fault.contact].clear()
        return edges + self._settle(now)

    def force(self, contact: str, made: bool | None, now: int) -> list[Edge]:
        """Hold an input at a level, whatever the model and its faults do, until given None."""
        edges = self.advance(now)
        self._forced[contact] = made
        return edges + self._settle(now)

    def _settle(self, now: int) -> list[Edge]:
        faults = self._faults
        fed = {
            coil
            for coil, on in self.coils.items()
            if (on or f.FalseFeed(coil) in faults) and f.DeadRelay(coil) not in faults
        }
        self.model.settle(fed, faults, now)
        edges = []
        for name, closed in self.model.contacts().items():
            made = self._touching(name, closed, now) or f.ShortedContact(name) in faults
            made = made and f.OpenContact(name) not in faults
            if (forced := self._forced.get(name)) is not None:
                made = forced
            if made != self.contacts[name]:
                self.contacts[name] = made
                edges.append(Edge(now, self.name, "contact", name, made))
        rebounds = (times[0] for times in self._rebounds.values() if times)
        self.wake = earliest(self.model.wake, *rebounds)
        return edges

    def _touching(self, name: str, closed: bool, now: int) -> bool:
        rebounds = self._rebounds[name]
        if closed != self._closed[name]:
            self._closed[name] = closed
            rebounds.clear()
            if closed and f.Bounce(name) in self._faults:
                rebounds.extend(now + delay for delay in CHATTER)
            elif closed and self._bounce:
                count = 2 * self._random.randint(0, MAX_BOUNCES)
                delays = sorted(self._random.randint(1, self._bounce) for _ in range(count))
                rebounds.extend(now + delay for delay in delays)
        while rebounds and rebounds[0] <= now:
            rebounds.popleft()
        return closed and len(rebounds) % 2 == 0
