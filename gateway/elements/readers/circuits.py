"""Circuits in type files: an input's name, or `all`, `any` or `not` of other circuits."""

from collections.abc import Hashable
from itertools import product

from gateway.elements.logic import AllOf, AnyOf, Circuit, Not, inputs_of, made, senses
from gateway.reading.nodes import Node

_MOST_TRIED = 6


def read_circuit(node: Node) -> Circuit | None:
    if isinstance(node.content, str):
        return node.read(str)
    if not isinstance(node.content, dict) or len(node.content) != 1:
        node.refuse(
            f"{node.name} must be an input's name, or one of "
            "{all: [...]}, {any: [...]} and {not: ...}"
        )
        return None
    stanza = node.stanza(("all", "any", "not"))
    for word, inner in stanza.entries.items():
        if word == "not":
            term = read_circuit(inner)
            return None if term is None else Not(term)
        terms = [read_circuit(item) for item in inner.items()]
        if not terms:
            inner.refuse(f"{word} is empty, so it would prove nothing")
        elif None not in terms:
            return (AllOf if word == "all" else AnyOf)(tuple(filter(None, terms)))
    return None


def read_proof(node: Node) -> Circuit | None:
    """A circuit that is taken as proof, and so must fail when its cable is cut."""
    circuit = read_circuit(node)
    if circuit is not None and made(circuit, dict.fromkeys(inputs_of(circuit), False)):
        node.refuse(f"{node.name} is made with every contact open, so a cut cable would prove it")
        return None
    return circuit


def refuse_if_constant(node: Node, circuit: Circuit | None) -> None:
    """Only a contact that is used both ways can make it so. A few of those are tried out."""
    if circuit is None:
        return
    uses = set(senses(circuit))
    both = [name for name, closes in uses if closes and (name, False) in uses]
    if not 0 < len(both) <= _MOST_TRIED:
        return
    for level, verdict in (True, "never"), (False, "always"):
        helping = {name: closes is level for name, closes in uses}
        settings = product((False, True), repeat=len(both))
        tries = (helping | dict(zip(both, each, strict=True)) for each in settings)
        if not any(made(circuit, each) is level for each in tries):
            node.refuse(f"{node.name} is {verdict} made, whatever its contacts do")


def shape(circuit: Circuit) -> Hashable:
    """Equal for circuits that differ only in the order or repetition of their terms."""
    if isinstance(circuit, str):
        return circuit
    if isinstance(circuit, Not):
        return (Not, shape(circuit.term))
    terms = frozenset(map(shape, circuit.terms))
    return next(iter(terms)) if len(terms) == 1 else (type(circuit), terms)
