"""The file in the state folder that keeps a lying contact distrusted across a restart."""

from collections.abc import Mapping

from gateway.elements.distrust import Suspect, Suspects
from gateway.elements.logic import AllOf, AnyOf, Circuit, Not
from gateway.state.records import entries_of, record_of

SUSPECTS = "distrusted.json"
_MAX_DEPTH = 64

Distrusted = Mapping[str, Suspects]
"""By element."""


def suspects_record(distrusted: Distrusted) -> str:
    entries = [
        {"element": element, "circuit": _plain(each.circuit), "made": each.level}
        for element, suspects in sorted(distrusted.items())
        for each in sorted(suspects, key=str)
    ]
    return record_of("distrusted", entries)


def recorded_suspects(data: bytes) -> Distrusted:
    """Raises `ValueError` with the cause."""
    distrusted: dict[str, Suspects] = {}
    for entry in entries_of(data, "distrusted", "distrusted contacts"):
        match entry:
            case {"element": str(element), "circuit": circuit, "made": bool(level)}:
                suspect = Suspect(_circuit(circuit, _MAX_DEPTH), level)
                distrusted[element] = distrusted.get(element, frozenset()) | {suspect}
            case _:
                raise ValueError("it holds an entry that is not a distrusted contact")
    return distrusted


def _plain(circuit: Circuit) -> object:
    """As a type file writes it."""
    if isinstance(circuit, str):
        return circuit
    if isinstance(circuit, Not):
        return {"not": _plain(circuit.term)}
    return {"all" if isinstance(circuit, AllOf) else "any": list(map(_plain, circuit.terms))}


def _circuit(plain: object, depth: int) -> Circuit:
    match plain if depth else None:
        case str(name):
            return name
        case {"not": term}:
            return Not(_circuit(term, depth - 1))
        case {"all": [_, *_] as terms}:
            return AllOf(tuple(_circuit(term, depth - 1) for term in terms))
        case {"any": [_, *_] as terms}:
            return AnyOf(tuple(_circuit(term, depth - 1) for term in terms))
    raise ValueError("it holds a circuit that cannot be read")
