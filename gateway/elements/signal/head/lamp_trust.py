"""Which of a signal's proving contacts have been caught lying, and whether its stop lamp is dead.

A lamp relay that picks puts the stop lamp out as its own lamp lights. Either change alone is no
relay: the stop lamp has failed, and its darkness shows nothing; or a contact is shorted.
"""

from collections.abc import Iterable, Set

from gateway.elements.distrust import Suspect, Suspects, still_suspect
from gateway.elements.logic import Contacts
from gateway.elements.signal.design import Lamp, SignalDesign
from gateway.times import due


class LampTrust:
    def __init__(self, design: SignalDesign) -> None:
        self._design = design
        self.suspects: Suspects = frozenset()
        self.stop_dead = False
        self.wake: int | None = None

    def trusts(self, lamp: Lamp) -> bool:
        return Suspect(lamp.proof, True) not in self.suspects

    def distrust(self, lamps: Iterable[Lamp]) -> None:
        if not self._design.head_proof:  # a shared contact cannot be held against one lamp
            self.suspects |= {Suspect(lamp.proof, True) for lamp in lamps}

    def sense(self, contacts: Contacts) -> None:
        self.suspects = still_suspect(self.suspects, contacts)

    def weigh(self, strays: tuple[Lamp, ...], lit: Set[Lamp], now: int, *, idle: bool) -> None:
        """`idle` if every coil is off, and the lamps have had their time."""
        witnesses = self._design.witnesses(strays)
        proving = witnesses & lit
        if stop_lit := bool(proving):
            self.stop_dead = False
            idle = idle and any(map(self.trusts, proving))  # or it shows nothing either way
        known = not any(map(self.trusts, strays)) if stop_lit else self.stop_dead
        if not (idle and witnesses) or known or stop_lit is not bool(strays):
            self.wake = None
        elif self.wake is None:
            self.wake = now + self._design.prove_time
        elif due(self.wake, now):
            self.stop_dead, self.wake = not stop_lit, None
            self.distrust(strays)
