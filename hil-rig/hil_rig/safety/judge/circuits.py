"""Whether a circuit conducts. A mistake in the gateway's own logic would otherwise cancel out."""

from collections.abc import Callable

from gateway.elements.logic import AllOf, Circuit, Not


def conducts(circuit: Circuit, stands: Callable[[str, bool], bool], level: bool = True) -> bool:
    """`stands` says whether a contact may be taken to be at a level."""
    if isinstance(circuit, str):
        return stands(circuit, level)
    if isinstance(circuit, Not):
        return conducts(circuit.term, stands, not level)
    terms = (conducts(term, stands, level) for term in circuit.terms)
    return all(terms) if isinstance(circuit, AllOf) is level else any(terms)
