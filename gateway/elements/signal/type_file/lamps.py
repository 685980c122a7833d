"""The lamps and relays of a signal's type file."""

from dataclasses import replace

from gateway.elements.logic import Circuit, Relay, inputs_of
from gateway.elements.readers.circuits import read_circuit, read_proof, refuse_if_constant
from gateway.elements.readers.names import suggested
from gateway.elements.signal.design import Colour, Lamp, Luminosity
from gateway.reading import values
from gateway.reading.nodes import Node, Stanza

DARK = "dark"
LAMP_KEYS = ("coil", "proof", "back", "up", "main", "colour")
MAX_PLACE = 8

Lamps = dict[str, Lamp | None]
"""By name. None for one that is faulty."""

_RESERVED = (DARK, *(level.value for level in Luminosity))
_FILAMENTS = "main filaments"
_COLOUR_WORDS = {colour.value: colour.value for colour in Colour} | {"amber": "yellow"}


class Jobs:
    """Sees that each output and each input has one job."""

    def __init__(self) -> None:
        self._owners: dict[tuple[bool, str], str] = {}

    def give(self, node: Node, channel: str | None, job: str, *, shared: bool = False) -> None:
        key = node.name == "coil", channel or ""
        if channel in _RESERVED:
            node.report(f"{channel} is kept for the optional channel of that name")
        elif channel and key in self._owners and not (shared and self._owners[key] == job):
            node.report(f"{node.name} {channel} has two jobs: {self._owners[key]} and {job}")
        self._owners.setdefault(key, job)

    def wire(self, node: Node, job: str) -> str | None:
        self.give(node, channel := node.read(str), job)
        return channel


def suggested_colour(name: str) -> str | None:
    return suggested(name, _COLOUR_WORDS)


def read_isolator(node: Node, jobs: Jobs) -> Relay | None:
    stanza = node.stanza(("coil", "up"))
    coil, up = jobs.wire(stanza["coil"], "isolator"), read_proof(stanza["up"])
    for contact in inputs_of(up) if up else ():
        jobs.give(stanza["up"], contact, "isolator")
    return Relay(coil, up) if coil and up else None


def read_lamps(node: Node, jobs: Jobs, head_proof: str | None) -> Lamps | None:
    stanzas = {x: y.stanza((*LAMP_KEYS, "cut_by", "place")) for x, y in node.entries().items()}
    worked = {name: name for name, stanza in stanzas.items() if "coil" in stanza}
    lamps: Lamps = {}
    places: dict[tuple[int, int], str] = {}
    for name, stanza in stanzas.items():
        before = len(node.problems)
        lamp = read_lamp(name, stanza, jobs, head_proof)
        cut_by, place = _cut_by(stanza, worked), _place(stanza)
        if place and places.setdefault(place, name) != name:
            stanza["place"].report(f"{name} has the same place as {places[place]}")
        if head_proof and cut_by is not None:
            stanza["cut_by"].report(f"{name} would hold the head's proving relay up by itself")
        sound = lamp and len(node.problems) == before
        lamps[name] = replace(lamp, cut_by=cut_by, place=place) if lamp and sound else None
    if not lamps:
        node.refuse("lamps is empty")
    return lamps or None


def read_lamp(name: str, stanza: Stanza, jobs: Jobs, head_proof: str | None = None) -> Lamp | None:
    """Its `LAMP_KEYS`."""
    wires = "coil", "back", "up"
    coil, back, up = (jobs.wire(stanza[x], name) if x in stanza else None for x in wires)
    proof = head_proof or jobs.wire(stanza["proof"], name)
    if "up" in stanza and "coil" not in stanza:
        stanza["up"].report(f"{name} has no coil, and so no relay that up could read back")
    if head_proof and (own := next((x for x in ("proof", "back") if x in stanza), None)):
        stanza[own].report(f"{name} cannot have a {own}, as {head_proof} proves the whole head")
    elif head_proof and "coil" in stanza and "up" not in stanza:
        stanza.node.report(
            f"{name} needs up, a contact of its relay: {head_proof} shows that a lamp burns, "
            "but not which"
        )
    main = _main(stanza["main"], jobs) if "main" in stanza else None
    usual = Colour(suggested_colour(name) or Colour.WHITE)
    colour = stanza.get("colour", values.member_of(Colour), usual)
    return Lamp(name, proof, coil, back, up, main, colour=colour) if proof and colour else None


def _main(node: Node, jobs: Jobs) -> Circuit | None:
    refuse_if_constant(node, circuit := read_circuit(node))
    for contact in inputs_of(circuit) if circuit else ():
        jobs.give(node, contact, _FILAMENTS, shared=True)
    return circuit


def _cut_by(stanza: Stanza, worked: dict[str, str]) -> frozenset[str] | None:
    if "cut_by" not in stanza:
        return None
    if "coil" in stanza:
        stanza["cut_by"].refuse(f"{stanza.node.name} has a coil, so no other relay cuts its feed")
    items = [(item, item.read(str)) for item in stanza["cut_by"].items()]
    named = (item.lookup("lamp with a coil", name, worked) for item, name in items if name)
    return frozenset(filter(None, named))


def _place(stanza: Stanza) -> tuple[int, int] | None:
    if "place" not in stanza:
        return None
    numbers = stanza["place"].read_each(values.between(values.integer, 1, MAX_PLACE))
    if numbers is not None and len(numbers) == 2:
        return numbers[0], numbers[1]
    if numbers is not None:
        stanza["place"].refuse("place needs a column and a row, such as [1, 2]")
    return None
