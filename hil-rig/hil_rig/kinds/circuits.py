"""The contacts of a plant, taken from the circuits that a cabinet's file gives.

Every input of a circuit becomes a contact of the part that the circuit proves: a front contact,
or a back contact under `not`. So the members of `all` and `any` move together until a fault
parts them.
"""

from collections.abc import Iterator

from gateway.elements.logic import Circuit, Not, Relay
from hil_rig.plant.relays import Contact, RelayWiring


def relay_of(relay: Relay) -> RelayWiring:
    return RelayWiring(relay.coil, contacts_of(relay.up))


def contacts_of(circuit: Circuit) -> tuple[Contact, ...]:
    return tuple(Contact(name, frozenset({front})) for name, front in leaves(circuit))


def leaves(circuit: Circuit, front: bool = True) -> Iterator[tuple[str, bool]]:
    """Read here and not by the gateway's own code, or a mistake in that would cancel out."""
    if isinstance(circuit, str):
        yield circuit, front
    elif isinstance(circuit, Not):
        yield from leaves(circuit.term, not front)
    else:
        for term in circuit.terms:
            yield from leaves(term, front)


def front_of(contact: str | None) -> tuple[Contact, ...]:
    return (Contact(contact),) if contact else ()
