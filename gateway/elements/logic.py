"""How contacts combine. The logic has three values, because unknown is not false."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping

from gateway.frozen import frozen

Contacts = Mapping[str, bool | None]
"""Inputs by name: True is made, False is open, None cannot be read."""


@frozen
class AllOf:
    terms: tuple[Circuit, ...]


@frozen
class AnyOf:
    terms: tuple[Circuit, ...]


@frozen
class Not:
    term: Circuit


Circuit = str | AllOf | AnyOf | Not
"""The name of one input, or a combination of circuits."""


@frozen
class Relay:
    """An output, and the circuit that proves the relay up."""

    coil: str
    up: Circuit


def made(circuit: Circuit, contacts: Contacts) -> bool | None:
    """Whether the circuit conducts; None if any contact in it cannot be read."""
    if isinstance(circuit, str):
        return contacts[circuit]
    if isinstance(circuit, Not):
        inner = made(circuit.term, contacts)
        return None if inner is None else not inner
    values = [made(term, contacts) for term in circuit.terms]
    if None in values:
        return None
    return all(values) if isinstance(circuit, AllOf) else any(values)


def released(circuit: Circuit, contacts: Contacts) -> bool:
    """Whether every contact is proven in the state that breaks the circuit.

    A series circuit opens with its first contact, which would hide a welded second one.
    """
    if isinstance(circuit, str):
        return contacts[circuit] is False
    return all(contacts[name] is (not closes) for name, closes in senses(circuit))


def inputs_of(*circuits: Circuit) -> tuple[str, ...]:
    """The names of the contacts in some circuits, each once, in order."""
    return tuple(dict.fromkeys(name for each in circuits for name, _ in senses(each)))


def only(circuit: Circuit, names: Container[str]) -> Circuit | None:
    """A circuit with every other contact left out, if any of it remains."""
    if isinstance(circuit, str):
        return circuit if circuit in names else None
    if isinstance(circuit, Not):
        return Not(term) if (term := only(circuit.term, names)) else None
    terms = tuple(kept for each in circuit.terms if (kept := only(each, names)))
    return type(circuit)(terms) if len(terms) > 1 else next(iter(terms), None)


def written(circuit: Circuit, *, nested: bool = False) -> str:
    """A circuit in words: "RKR and not RKR_back"."""
    if isinstance(circuit, str):
        return circuit
    if isinstance(circuit, Not):
        return f"not {written(circuit.term, nested=True)}"
    terms = (written(term, nested=True) for term in circuit.terms)
    text = (" and " if isinstance(circuit, AllOf) else " or ").join(terms)
    return f"({text})" if nested else text


def senses(circuit: Circuit, closes: bool = True) -> Iterator[tuple[str, bool]]:
    """Each contact, with the level at which it helps the circuit to conduct."""
    if isinstance(circuit, str):
        yield circuit, closes
    elif isinstance(circuit, Not):
        yield from senses(circuit.term, not closes)
    else:
        for term in circuit.terms:
            yield from senses(term, closes)
