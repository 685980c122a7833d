"""The route, speed and subsidiary indicators of a signal's type file."""

from gateway.elements.signal.design import FIRST_BYTE, Aspect, Indication, Indicator, SignalDesign
from gateway.elements.signal.type_file.aspects import UNUSED
from gateway.elements.signal.type_file.lamps import LAMP_KEYS, Jobs, read_lamp
from gateway.reading import values
from gateway.reading.nodes import Node, Stanza

MAX_INDICATIONS = 32

_BYTE = values.between(values.integer, FIRST_BYTE + 1, FIRST_BYTE + 5)


def read_indicators(
    node: Node, head: SignalDesign, jobs: Jobs
) -> tuple[tuple[Indicator, ...], frozenset[str]]:
    """And the names of those that are optional."""
    indicators, optional, owners = [], set(), dict[int, str]()
    aspects = {aspect.name: aspect for aspect in head.aspects}
    for name, entry in node.entries().items():
        stanza = entry.stanza(("byte", "with", "prove_first", "fallback", "optional", "shows"))
        if (byte := stanza["byte"].read(_BYTE)) is None:
            continue
        if owners.setdefault(byte, name) != name:
            stanza["byte"].report(f"{name} has the same byte as {owners[byte]}")
            continue
        if coded := next((x for x in head.aspects if x.code[byte - FIRST_BYTE] != UNUSED[0]), None):
            stanza["byte"].report(f"byte {byte} is already part of the code of {coded.name}")
        shown_with = _shown_with(stanza, aspects)
        fallback = _fallback(stanza, aspects, shown_with)
        indications = _indications(stanza["shows"], head, jobs)
        indicators.append(Indicator(name, byte, indications, shown_with, fallback))
        if stanza.get("optional", values.boolean):
            optional.add(name)
    return tuple(indicators), frozenset(optional)


def _shown_with(stanza: Stanza, aspects: dict[str, Aspect]) -> tuple[Aspect, ...]:
    _, *found = aspects.values()
    if "with" in stanza:
        items = [(item, item.read(str)) for item in stanza["with"].items()]
        named = [item.lookup("aspect", name, aspects) for item, name in items if name]
        found = [aspect for aspect in aspects.values() if aspect in named]
        if found or items or stanza["with"].refused:
            return tuple(found)
    if "with" in stanza or not found:
        stanza.at("with").report(f"{stanza.node.name} has no aspect to be shown with")
    return tuple(found)


def _fallback(
    stanza: Stanza, aspects: dict[str, Aspect], shown_with: tuple[Aspect, ...]
) -> Aspect | None:
    name, order = stanza.node.name, list(aspects.values())
    first = stanza["prove_first"].read(values.boolean)
    if not first:
        if first is not None and "fallback" in stanza:
            stanza["fallback"].report(f"the head does not wait for {name}, so it cannot fall back")
        return None
    typed = stanza.get("fallback", str, order[0].name)
    fallback = stanza.at("fallback").lookup("aspect", typed, aspects) if typed else None
    if fallback and shown_with and order.index(fallback) >= order.index(shown_with[-1]):
        stanza.at("fallback", "prove_first").report(
            f"{name} is shown with nothing less restrictive than {fallback.name}, so proving it "
            "first would hold nothing back"
        )
    return fallback


def _indications(node: Node, head: SignalDesign, jobs: Jobs) -> tuple[Indication, ...]:
    if not 1 <= len(node.entries()) <= MAX_INDICATIONS:
        node.refuse(f"shows needs from 1 to {MAX_INDICATIONS} indications")
    earlier: dict[str, Indication | None] = {}
    owners: dict[int, str] = {}
    for name, entry in node.entries().items():
        stanza = entry.stanza(("code", "fallback", *LAMP_KEYS))
        code = stanza["code"].read(values.byte)
        if code == UNUSED[0]:
            stanza["code"].report("code is 0xFF, which stands for a dark indicator")
        elif code is not None and owners.setdefault(code, name) != name:
            stanza["code"].report(f"{name} has the same code as {owners[code]}")
        # Its lamp is known by its coil, which no other has, in alarms and in scenarios.
        coil = stanza["coil"].read(str)
        if any(lamp.name == coil != lamp.coil for lamp in head.lamps):
            stanza["coil"].report(f"{coil} is already the name of a lamp of the head")
        lamp = read_lamp(coil or name, stanza, jobs)
        fallback = _lesser(stanza["fallback"], earlier, node) if "fallback" in stanza else None
        earlier[name] = (
            Indication(name, code, lamp, fallback) if lamp and code is not None else None
        )
    return tuple(filter(None, earlier.values()))


def _lesser(node: Node, earlier: dict[str, Indication | None], shows: Node) -> Indication | None:
    name = node.read(str)
    if name and node.lookup("indication", name, shows.entries()) and name not in earlier:
        node.refuse(f"a fallback must be more restrictive (earlier in the list); {name} is not")
    return earlier.get(name or "")
