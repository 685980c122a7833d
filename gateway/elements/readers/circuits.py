"""Circuits in type files: an input's name, or `all`, `any` or `not` of other circuits."""

from collections.abc import Hashable

from gateway.elements.logic import AllOf, AnyOf, Circuit, Not, inputs_of, made
from gateway.reading.nodes import Node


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


def shape(circuit: Circuit) -> Hashable:
    """Equal for circuits that differ only in the order or repetition of their terms."""
    if isinstance(circuit, str):
        return circuit
    if isinstance(circuit, Not):
        return (Not, shape(circuit.term))
    terms = frozenset(map(shape, circuit.terms))
    return next(iter(terms)) if len(terms) == 1 else (type(circuit), terms)
