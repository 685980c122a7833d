"""Contacts that have been caught lying. Each proves nothing until it has been seen to work."""

from collections.abc import Iterable

from gateway.elements.logic import Circuit, Contacts, made
from gateway.frozen import frozen


@frozen
class Suspect:
    """A contact or a circuit, and the level at which it may be stuck."""

    circuit: Circuit
    level: bool


Suspects = frozenset[Suspect]


def as_they_stand(names: Iterable[str], contacts: Contacts) -> Suspects:
    """Contacts that contradict each other. There is no telling which of them lies."""
    return frozenset(Suspect(name, bool(contacts[name])) for name in names)


def still_suspect(suspects: Suspects, contacts: Contacts) -> Suspects:
    """Without those that now stand at their other level. Unknown is no such level."""
    working = {each for each in suspects if made(each.circuit, contacts) is (not each.level)}
    return suspects - working if working else suspects
