"""What the contacts prove of a head's lamps: each by its own relay, or all by a shared one."""

from collections.abc import Collection

from gateway.elements.fault import Fault
from gateway.elements.logic import Contacts, made, released
from gateway.elements.signal.design import Lamp, SignalDesign
from gateway.elements.signal.head.movement import Movement
from gateway.elements.signal.head.shared_failures import SharedFailures
from gateway.elements.signal.lamp_faults import LampFaults, obeys
from gateway.times import due

Lamps = Collection[Lamp]


class OwnProofs:
    """Each lamp has a proving relay."""

    wake: int | None = None
    """While this runs, the proof may still be that of the lamps before."""

    def __init__(self, design: SignalDesign) -> None:
        self._design = design
        self._faults = LampFaults(design.lamps)

    @property
    def faults(self) -> dict[str, Fault]:
        return self._faults.faults

    def has_failed(self, lamp: Lamp) -> bool:
        """Until it next proves lit."""
        return lamp.name in self._faults.failed

    def sense(self, contacts: Contacts, now: int) -> None:
        pass

    def tick(self, now: int) -> None:
        pass

    def switched(self, now: int) -> None:
        """A coil has gone on or off."""

    def lit(self, contacts: Contacts) -> frozenset[Lamp]:
        return frozenset([x for x in self._design.lamps if made(x.lit, contacts)])

    def clear_cut(self, lit: Lamps, fed: Lamps, contacts: Contacts) -> bool:
        """Whether the `lit` lamps are proven so, and every other dark."""
        return all(x in lit or released(x.lit, contacts) for x in self._design.lamps)

    def blanked(self, lamps: Lamps, contacts: Contacts) -> bool:
        """Whether flashing lamps are proven to be in their dark phase."""
        return all(released(x.lit if self._design.flasher else x.worked, contacts) for x in lamps)

    def out(self, lamps: Lamps, contacts: Contacts) -> bool:
        """Whether lamps are proven to have no feed."""
        return all(obeys(x, contacts, fed=False) for x in lamps)

    def followed(self, lamps: Lamps, fed: Lamps, contacts: Contacts) -> bool:
        return all(obeys(x, contacts, fed=x in fed) for x in lamps)

    def judge(self, lamps: Lamps, fed: Lamps, contacts: Contacts, *, idle: bool) -> list[Lamp]:
        """Those that disobey, of some that have had their time. `idle` if all of them have."""
        return [x for x in lamps if not self._faults.judge(x, contacts, fed=x in fed)]


class SharedProof(OwnProofs):
    """One relay shows that the fed lamps burn, and their relays' own contacts which they are."""

    def __init__(self, design: SignalDesign) -> None:
        super().__init__(design)
        self.wake = None
        self._proof = design.lamps[0].proof
        self._relays = Movement(design.read_backs)
        self._failures = SharedFailures(design)

    @property
    def faults(self) -> dict[str, Fault]:
        return self._failures.faults | self._faults.faults

    def has_failed(self, lamp: Lamp) -> bool:
        return super().has_failed(lamp) or lamp in self._failures

    def sense(self, contacts: Contacts, now: int) -> None:
        if self._relays.moved(contacts):
            self.switched(now)
        self._failures.sense(contacts)

    def tick(self, now: int) -> None:
        if due(self.wake, now):
            self.wake = None

    def switched(self, now: int) -> None:
        self.wake = now + (self._design.proof_release + self._design.proof_lag)

    def lit(self, contacts: Contacts) -> frozenset[Lamp]:
        if not contacts[self._proof]:
            return frozenset()
        up = [x for x in self._design.lamps if x.up and contacts[x.up]]
        return frozenset(up if up and not self._isolated(contacts) else self._design.stop.lamps)

    def clear_cut(self, lit: Lamps, fed: Lamps, contacts: Contacts) -> bool:
        """A relay that is up unfed may as well have a shorted contact, and so proves nothing."""
        isolator = self._design.isolator
        if self.wake is not None or set(lit) != set(fed):
            return False
        if isolator and any(x.coil for x in fed):
            return bool(made(isolator.up, contacts))
        return self._isolated(contacts) or self._relays_obey(self._design.lamps, fed, contacts)

    def blanked(self, lamps: Lamps, contacts: Contacts) -> bool:
        return contacts[self._proof] is False

    def out(self, lamps: Lamps, contacts: Contacts) -> bool:
        return self._relays_obey(lamps, (), contacts)

    def followed(self, lamps: Lamps, fed: Lamps, contacts: Contacts) -> bool:
        if not self._relays_obey(lamps, fed, contacts):
            return False
        if any(x in fed for x in lamps):
            return self.wake is None and bool(contacts[self._proof])
        return bool(fed) or not contacts[self._proof]

    def judge(self, lamps: Lamps, fed: Lamps, contacts: Contacts, *, idle: bool) -> list[Lamp]:
        judge = self._faults.judge
        wrong = [x for x in lamps if x.up and not judge(x, contacts, fed=x in fed, by=x.up)]
        if not idle or self.wake is not None or (wrong and not self._isolated(contacts)):
            return wrong
        burning = [x for x in lamps if x in fed]
        self._failures.weigh(burning, up=bool(contacts[self._proof]), fed=bool(fed))
        if not contacts[self._proof]:
            return wrong + burning
        return wrong if fed else [*wrong, *self._design.stop.lamps]

    def _relays_obey(self, lamps: Lamps, fed: Lamps, contacts: Contacts) -> bool:
        return all(contacts[x.up] is (x in fed) for x in lamps if x.up)

    def _isolated(self, contacts: Contacts) -> bool:
        return self._design.isolator is not None and released(self._design.isolator.up, contacts)
