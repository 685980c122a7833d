"""A signal: lamp control relays, the lamps of its head and indicators, and their proving relays."""

from collections.abc import Iterable, Set
from dataclasses import dataclass

from gateway.times import MS, earliest
from hil_rig.kinds.signal.sight import Rhythm, Sight
from hil_rig.plant.apparatus import Model
from hil_rig.plant.faults import Fault, Faults
from hil_rig.plant.relays import Contact, Part, Relay, RelayWiring


@dataclass(frozen=True, slots=True)
class DeadLamp(Fault):
    lamp: str


@dataclass(frozen=True, slots=True)
class BurntMain(Fault):
    """The lamp burns on its reserve filament."""

    lamp: str


@dataclass(frozen=True, slots=True)
class LampWiring:
    name: str
    proof: str | None
    """None if it has no proving relay of its own."""
    relay: RelayWiring | None = None
    """None for a stop lamp, which is fed over back contacts."""
    cuts_stop: bool = True
    """Whether this lamp's relay has a back contact in the stop lamp's feed.

    If not, it has a front contact there, in series with back contacts of the other lamps' proving
    relays: the stop lamp then burns beside this one until another has proven.
    """
    back: str | None = None
    """A back contact of the proving relay."""
    cut_by: frozenset[str] | None = None
    """Of a stop lamp: the lamps whose relays are in its feed, if not all."""


@dataclass(frozen=True, slots=True)
class FilamentWiring:
    """One lamp's contact is made while its main filament burns.

    One that lamps share is made unless one of them is fed without its main filament.
    """

    contact: Contact
    lamps: frozenset[str]


@dataclass(frozen=True, slots=True)
class SignalWiring:
    lamps: tuple[LampWiring, ...]
    """Of the head."""
    dark: RelayWiring | None = None
    dimmer: RelayWiring | None = None
    proving_pick: int = 30 * MS
    proving_drop: int = 20 * MS
    isolator: RelayWiring | None = None
    """Its front contact feeds the head's lamps that have a relay, and its back contact the rest."""
    indications: tuple[LampWiring, ...] = ()
    filaments: tuple[FilamentWiring, ...] = ()
    head_proof: str | None = None
    """Of a relay that is up while a lamp of the head is fed, and every fed one burns."""
    head_release: int = 100 * MS
    rhythm: Rhythm | None = None
    flasher: RelayWiring | None = None
    """Its back contact feeds the lamps that flash."""
    stop_delay: int = 0
    """The release of a repeater of each flashing lamp's relay, which is in the stop lamp's feed."""

    def model(self) -> "Signal":
        return Signal(self)


class Signal(Model):
    def __init__(self, wiring: SignalWiring) -> None:
        self.wiring = wiring
        self._lamps = *wiring.lamps, *wiring.indications
        of_lamps = (lamp.relay for lamp in self._lamps)
        relays = *of_lamps, wiring.flasher, wiring.isolator, wiring.dark, wiring.dimmer
        self.relays = {each.coil: Relay(each) for each in relays if each}
        self._head = frozenset(lamp.name for lamp in wiring.lamps)
        self._flashing = wiring.rhythm.lamps if wiring.rhythm else frozenset()
        self._repeaters = [
            Relay(RelayWiring(name, (), 0, wiring.stop_delay))
            for name in sorted(self._flashing)
            if wiring.stop_delay
        ]
        self._proving: list[Relay] = []
        self._fed = self._feeds()
        self._on_reserve: Set[str] = frozenset()
        self.lit = self._fed
        """The lamps that really burn at this instant, in the head and the indicators."""
        self.sight = Sight(wiring.rhythm, self.lit)
        """Of the head."""
        times = wiring.proving_pick, wiring.proving_drop
        self._proving = [
            Relay(RelayWiring(x.name, _proofs(x.proof, x.back), *times), up=x.name in self.lit)
            for x in self._lamps
            if x.proof
        ]
        self._shared = [
            Relay(RelayWiring(name, (Contact(name),), times[0], wiring.head_release), up=True)
            for name in filter(None, [wiring.head_proof])
        ]

    @property
    def indications(self) -> frozenset[str]:
        """The lamps that burn in the indicators."""
        return self.lit - self._head

    @property
    def own_faults(self) -> list[Fault]:
        twin = {name for each in self.wiring.filaments for name in each.lamps}
        names = [lamp.name for lamp in self._lamps]
        return [*map(DeadLamp, names), *(BurntMain(name) for name in names if name in twin)]

    @property
    def wake(self) -> int | None:
        relays = *self.relays.values(), *self._proving, *self._shared, *self._repeaters
        return earliest(self.sight.wake, *(relay.wake for relay in relays))

    def parts(self) -> list[Part]:
        proving = ((x.wiring.contacts, x.up) for x in (*self._proving, *self._shared))
        mains = (((x.contact,), self._on_main(x.lamps)) for x in self.wiring.filaments)
        return [*super().parts(), *proving, *mains]

    def settle(self, fed: Set[str], faults: Faults, now: int) -> None:
        super().settle(fed, faults, now)
        if self._repeaters:
            picked = self._picked(self.wiring.lamps)
            for relay in self._repeaters * 2:  # twice, as they pick at once
                relay.settle(picked, frozenset(), now)
        dead = {each.lamp for each in faults if isinstance(each, DeadLamp)}
        self._on_reserve = dead | {each.lamp for each in faults if isinstance(each, BurntMain)}
        # Twice, since a proving relay that moves may light or cut the stop lamp.
        for _ in range(2):
            self._fed = self._feeds()
            self.lit = self._fed - dead
            for relay in self._proving:
                # Faults name the control relays, which may share a name with their lamps.
                relay.settle(self.lit, frozenset(), now)
        for relay in self._shared:
            head = self._fed & self._head
            burn = {relay.wiring.coil} if head and head <= self.lit else set()
            relay.settle(burn, frozenset(), now)
        self.sight.see(self.lit & self._head, now, switched_dark=self._up(self.wiring.dark))

    def _feeds(self) -> frozenset[str]:
        wiring = self.wiring
        if self._up(wiring.dark):
            return frozenset()
        isolated = wiring.isolator is not None and not self._up(wiring.isolator)
        picked = set() if isolated else self._picked(wiring.lamps)
        held = {relay.wiring.coil for relay in self._repeaters if relay.up and not isolated}
        stop = (x.name for x in wiring.lamps if not x.relay and self._is_uncut(x, picked | held))
        worked = picked - self._flashing if self._up(wiring.flasher) else picked
        return frozenset((*worked, *stop, *self._picked(wiring.indications)))

    def _is_uncut(self, lamp: LampWiring, picked: Set[str]) -> bool:
        in_feed = picked if lamp.cut_by is None else picked & lamp.cut_by
        if not in_feed:
            return True
        leading = {x.name for x in self.wiring.lamps if not x.cuts_stop}
        if leading.isdisjoint(in_feed):
            return False
        # A lamp that flashes, or has no proving relay, cuts that branch with its own relay.
        waiting = {relay.wiring.coil for relay in self._proving if not relay.up} - self._flashing
        return picked - leading <= waiting

    def _on_main(self, lamps: frozenset[str]) -> bool:
        fed = lamps & self._fed
        return fed.isdisjoint(self._on_reserve) and (bool(fed) or len(lamps) > 1)

    def _picked(self, lamps: Iterable[LampWiring]) -> set[str]:
        return {lamp.name for lamp in lamps if self._up(lamp.relay)}

    def _up(self, relay: RelayWiring | None) -> bool:
        return relay is not None and self.relays[relay.coil].up


def _proofs(front: str, back: str | None) -> tuple[Contact, ...]:
    return Contact(front), *([Contact(back, frozenset({False}))] if back else [])
