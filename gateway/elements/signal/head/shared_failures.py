"""What a head's one proving relay has shown to be wrong, which may be either of two lamps."""

from collections.abc import Iterable

from gateway.elements.fault import Fault, Trouble
from gateway.elements.logic import Contacts
from gateway.elements.signal.design import Lamp, SignalDesign


class SharedFailures:
    def __init__(self, design: SignalDesign) -> None:
        self._lamps = design.lamps
        self._proof = design.lamps[0].proof
        self._dead: frozenset[str] = frozenset()  # by name, each until it next proves lit
        self._either: frozenset[str] = frozenset()  # of which one at least is dead
        self._unfed = False  # it was up with the supply cut, and has not dropped since

    @property
    def faults(self) -> dict[str, Fault]:
        faults, proof = {}, self._proof
        dead = [x.name for x in self._lamps if x.name in self._dead]
        either = " or ".join(x.name for x in self._lamps if x.name in self._either)
        for name in filter(None, (*dead, either)):
            faults[f"{name} failed"] = Fault(
                Trouble.LAMP_FAILED, (name,), ((proof, False),), (proof,)
            )
        if self._unfed:
            faults["head stray"] = Fault(Trouble.LAMP_STRAY, ("a",), ((proof, True),), (proof,))
        return faults

    def __contains__(self, lamp: Lamp) -> bool:
        """Whether it is known to be dead."""
        return lamp.name in self._dead

    def sense(self, contacts: Contacts) -> None:
        self._unfed = self._unfed and contacts[self._proof] is not False

    def weigh(self, burning: Iterable[Lamp], *, up: bool, fed: bool) -> None:
        """The relay has had its time to follow these lamps. `fed` unless the supply is cut."""
        names = frozenset(x.name for x in burning)
        if not up and len(names) > 1:
            self._either = names if names.isdisjoint(self._dead) else self._either
        elif not up:
            self._dead |= names
            self._either = frozenset() if names & self._either else self._either
        elif not fed:
            self._unfed = True
        else:
            self._dead, self._either = self._dead - names, self._either - names
            if len(self._either) == 1:
                self._dead, self._either = self._dead | self._either, frozenset()
