"""A colour-light signal: lamp control relays, lamps, and a proving relay in series with each."""

from collections.abc import Set
from dataclasses import dataclass

from gateway.times import MS, earliest
from hil_rig.plant.apparatus import Model
from hil_rig.plant.faults import Fault, Faults
from hil_rig.plant.relays import Contact, Part, Relay, RelayWiring


@dataclass(frozen=True, slots=True)
class DeadLamp(Fault):
    lamp: str


@dataclass(frozen=True, slots=True)
class LampWiring:
    name: str
    proof: str
    relay: RelayWiring | None = None
    """None for a stop lamp, which is fed over back contacts."""
    cuts_stop: bool = True
    """Whether this lamp's relay has a back contact in the stop lamp's feed.

    If not, it has a front contact there, in series with back contacts of the other lamps' proving
    relays: the stop lamp then burns beside this one until another has proven.
    """
    back: str | None = None
    """A back contact of the proving relay."""


@dataclass(frozen=True, slots=True)
class SignalWiring:
    lamps: tuple[LampWiring, ...]
    dark: RelayWiring | None = None
    dimmer: RelayWiring | None = None
    proving_pick: int = 30 * MS
    proving_drop: int = 20 * MS
    isolator: RelayWiring | None = None
    """Its front contact feeds every lamp that has a relay, and its back contact the stop lamp."""

    def model(self) -> "Signal":
        return Signal(self)


class Signal(Model):
    def __init__(self, wiring: SignalWiring) -> None:
        self.wiring = wiring
        of_lamps = (lamp.relay for lamp in wiring.lamps)
        relays = *of_lamps, wiring.isolator, wiring.dark, wiring.dimmer
        self.relays = {each.coil: Relay(each) for each in relays if each}
        self._proving: list[Relay] = []
        self.lit = self._burning(frozenset())
        """The lamps that really burn."""
        times = wiring.proving_pick, wiring.proving_drop
        self._proving = [
            Relay(RelayWiring(lamp.name, _proofs(lamp), *times), up=lamp.name in self.lit)
            for lamp in wiring.lamps
        ]

    @property
    def own_faults(self) -> list[Fault]:
        return [DeadLamp(lamp.name) for lamp in self.wiring.lamps]

    @property
    def wake(self) -> int | None:
        return earliest(*(relay.wake for relay in (*self.relays.values(), *self._proving)))

    def parts(self) -> list[Part]:
        return super().parts() + [(relay.wiring.contacts, relay.up) for relay in self._proving]

    def settle(self, fed: Set[str], faults: Faults, now: int) -> None:
        super().settle(fed, faults, now)
        # Twice, since a proving relay that moves may light or cut the stop lamp.
        for _ in range(2):
            self.lit = self._burning(faults)
            for relay in self._proving:
                # Faults name the control relays, which may share a name with their lamps.
                relay.settle(self.lit, frozenset(), now)

    def _burning(self, faults: Faults) -> frozenset[str]:
        if self._up(self.wiring.dark):
            return frozenset()
        lamps = self.wiring.lamps
        isolated = self.wiring.isolator is not None and not self._up(self.wiring.isolator)
        picked = [lamp for lamp in lamps if self._up(lamp.relay) and not isolated]
        proven = {relay.wiring.coil for relay in self._proving if relay.up}
        cutting = {lamp.name for lamp in picked if lamp.cuts_stop}
        stop_fed = not cutting or (len(cutting) < len(picked) and not cutting & proven)
        return frozenset(
            lamp.name
            for lamp in lamps
            if (lamp in picked if lamp.relay else stop_fed) and DeadLamp(lamp.name) not in faults
        )

    def _up(self, relay: RelayWiring | None) -> bool:
        return relay is not None and self.relays[relay.coil].up


def _proofs(lamp: LampWiring) -> tuple[Contact, ...]:
    back = (Contact(lamp.back, frozenset({False})),) if lamp.back else ()
    return Contact(lamp.proof), *back
