"""The lamps of a signal that have not followed their feed. Each stays faulty until it does."""

from gateway.elements.fault import Fault, Trouble
from gateway.elements.logic import Contacts, senses
from gateway.elements.signal.design import Lamp


def obeys(lamp: Lamp, contacts: Contacts, *, fed: bool) -> bool:
    """Lit is proven by all its contacts, and so is dark."""
    return all(contacts[name] is (closes is fed) for name, closes in lamp.wires)


class LampFaults:
    def __init__(self, lamps: tuple[Lamp, ...]) -> None:
        self._lamps = lamps
        self.failed: frozenset[str] = frozenset()
        """By name, until each next proves lit."""
        self._contrary: frozenset[tuple[str, bool]] = frozenset()  # a contact, and whether fed

    @property
    def faults(self) -> dict[str, Fault]:
        faults = {}
        for lamp in self._lamps if self._contrary else ():
            for fed, alarm, kind in _KINDS:
                wires = senses(lamp.worked, not fed)
                if seen := {x: level for x, level in wires if (x, fed) in self._contrary}:
                    fault = Fault(kind, (lamp.name,), tuple(seen.items()), tuple(seen))
                    faults[f"{lamp.name} {alarm}"] = fault
        return faults

    def judge(self, lamp: Lamp, contacts: Contacts, *, fed: bool, by: str = "") -> bool:
        """Whether a lamp that has had its time obeys: `by` one of its contacts, or by all."""
        wires = ((by, True),) if by else lamp.wires
        wrong = {(x, fed) for x, closes in wires if contacts[x] is not (closes is fed)}
        self._contrary = self._contrary - {(name, fed) for name, _ in wires} | wrong
        if fed:
            self.failed = self.failed | {lamp.name} if wrong else self.failed - {lamp.name}
        return not wrong


_KINDS = (True, "failed", Trouble.LAMP_FAILED), (False, "stray", Trouble.LAMP_STRAY)
