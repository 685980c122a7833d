"""Contacts that have been caught lying. Each proves nothing until it has been seen to work."""

from collections.abc import Iterable

from gateway.elements.logic import Circuit, Contacts, made, written
from gateway.frozen import frozen


@frozen
class Suspect:
    """A contact or a circuit, and the level at which it may be stuck."""

    circuit: Circuit
    level: bool

    def __str__(self) -> str:
        stuck, works = ("made", "open") if self.level else ("open", "made")
        return f"{written(self.circuit)} may be stuck {stuck} and has yet to be seen {works}"


Suspects = frozenset[Suspect]


def as_they_stand(names: Iterable[str], contacts: Contacts) -> Suspects:
    """Contacts that contradict each other. There is no telling which of them lies."""
    return frozenset(Suspect(name, bool(contacts[name])) for name in names)


def still_suspect(suspects: Suspects, contacts: Contacts) -> Suspects:
    """Without those that now stand at their other level. Unknown is no such level."""
    working = {each for each in suspects if made(each.circuit, contacts) is (not each.level)}
    return suspects - working if working else suspects


def distrust_in_words(suspects: Iterable[Suspect]) -> str:
    return "not trusted: " + ", ".join(sorted(map(str, suspects)))
