"""Track circuits. Each feeds its relay through the rails, until a train shunts them."""

from collections.abc import Set
from dataclasses import dataclass

from hil_rig.plant.apparatus import Model
from hil_rig.plant.faults import DeadRelay, FalseFeed, Fault, Faults, Welded
from hil_rig.plant.relays import Contact, Part, Relay, RelayWiring


@dataclass(frozen=True, slots=True)
class NoTrackPower(Fault):
    """The track circuit's supply has failed, so its relay drops."""

    section: str


@dataclass(frozen=True, slots=True)
class CircuitWiring:
    relay: RelayWiring
    """Its coil has the name of the section."""
    supply: tuple[Contact, ...] = ()


@dataclass(frozen=True, slots=True)
class TrackWiring:
    circuits: tuple[CircuitWiring, ...]

    def model(self) -> "Track":
        return Track(self)


class Track(Model):
    coils: tuple[str, ...] = ()

    def __init__(self, wiring: TrackWiring) -> None:
        self.wiring = wiring
        self.relays = {each.relay.coil: Relay(each.relay, up=True) for each in wiring.circuits}
        self.trains: set[str] = set()
        """The sections on which one really stands."""
        self._dead: set[str] = set()

    @property
    def own_faults(self) -> list[Fault]:
        kinds = Welded, DeadRelay, FalseFeed, NoTrackPower
        return [kind(section) for section in self.relays for kind in kinds]

    def operate(self, section: str, occupied: bool) -> None:
        (self.trains.add if occupied else self.trains.discard)(section)

    def parts(self) -> list[Part]:
        supplies = ((x.supply, x.relay.coil not in self._dead) for x in self.wiring.circuits)
        return [*super().parts(), *supplies]

    def settle(self, fed: Set[str], faults: Faults, now: int) -> None:
        self._dead = {section for section in self.relays if NoTrackPower(section) in faults}
        for section, relay in self.relays.items():
            live = section not in self.trains | self._dead or FalseFeed(section) in faults
            picks = live and DeadRelay(section) not in faults
            relay.settle({section} if picks else set(), faults, now)
