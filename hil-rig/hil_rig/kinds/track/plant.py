"""Track sections. Each has its relay up until a train shunts the rails, or is counted in."""

from collections.abc import Set
from dataclasses import dataclass

from hil_rig.kinds.track.evaluator import Evaluator, EvaluatorWiring, Miscount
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
    evaluator: EvaluatorWiring | None = None


@dataclass(frozen=True, slots=True)
class TrackWiring:
    circuits: tuple[CircuitWiring, ...]

    def model(self) -> "Track":
        return Track(self)


class Track(Model):
    def __init__(self, wiring: TrackWiring) -> None:
        self.wiring = wiring
        self.relays = {each.relay.coil: Relay(each.relay, up=True) for each in wiring.circuits}
        self.sections = tuple(self.relays)
        self.evaluators = {
            each.relay.coil: Evaluator(each.evaluator) for each in wiring.circuits if each.evaluator
        }
        self.relays |= {
            x.wiring.reset.coil: Relay(x.wiring.reset) for x in self.evaluators.values()
        }
        self.trains: set[str] = set()
        """The sections on which one really stands."""
        self._dead: set[str] = set()

    @property
    def coils(self) -> tuple[str, ...]:
        return tuple(each.wiring.reset.coil for each in self.evaluators.values())

    @property
    def own_faults(self) -> list[Fault]:
        kinds = Welded, DeadRelay, FalseFeed, NoTrackPower
        faults = [kind(section) for section in self.sections for kind in kinds]
        return [*faults, *map(Miscount, self.evaluators)]

    def occupied(self, section: str) -> bool:
        """As the rails or the count have it."""
        evaluator = self.evaluators.get(section)
        return evaluator.occupied if evaluator else section in self.trains

    def operate(self, section: str, occupied: bool) -> None:
        (self.trains.add if occupied else self.trains.discard)(section)

    def parts(self) -> list[Part]:
        supplies = ((x.supply, x.relay.coil not in self._dead) for x in self.wiring.circuits)
        grants = (
            (each.wiring.resettable, each.resettable and section not in self._dead)
            for section, each in self.evaluators.items()
        )
        return [*super().parts(), *supplies, *grants]

    def settle(self, fed: Set[str], faults: Faults, now: int) -> None:
        self._dead = {section for section in self.sections if NoTrackPower(section) in faults}
        for section, evaluator in self.evaluators.items():
            reset = self.relays[evaluator.wiring.reset.coil]
            reset.settle(fed, faults, now)
            faulty = Miscount(section) in faults
            evaluator.count(train=section in self.trains, faulty=faulty, reset=reset.up)
        for section in self.sections:
            clear = not self.occupied(section) and section not in self._dead
            live = clear or FalseFeed(section) in faults
            picks = live and DeadRelay(section) not in faults
            self.relays[section].settle({section} if picks else set(), faults, now)
