"""The rule book of a signal's type file: how a driver reads each picture.

It says a second time how restrictive each aspect is, so that a slip in `aspects` contradicts it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from gateway.elements.signal.design import Aspect, Look, Reading, SignalDesign
from gateway.elements.signal.type_file.aspects import MAX_ASPECTS, read_code, read_picture
from gateway.reading.nodes import Node

MAX_PICTURES = 256


@dataclass(eq=False)
class _Entry:
    name: str
    codes: list[bytes] = field(default_factory=list)
    looks: list[Look] = field(default_factory=list)


def read_readings(
    node: Node, design: SignalDesign, nodes: Mapping[str, Node]
) -> tuple[Reading, ...]:
    """An aspect that it does not mention ranks just after the aspect before it."""
    before = len(node.problems)
    book = _entries(node, design)
    if len(node.problems) > before:
        return ()
    last: tuple[Aspect, _Entry] | None = None
    for aspect in design.aspects:
        said = [x for x in book if x.name == aspect.name or aspect.code in x.codes]
        entry = next((x for x in book if aspect.look in x.looks), None) or next(iter(said), None)
        if entry is None:
            book.insert(book.index(last[1]) + 1 if last else 0, entry := _Entry(aspect.name))
        if aspect.look not in entry.looks:
            entry.looks.append(aspect.look)
        place, at = book.index(entry), nodes[aspect.name]
        reads = f"by the readings, the lamps of {aspect.name} mean {entry.name}"
        if stricter := next((x for x in said if book.index(x) < place), None):
            by = "name" if stricter.name == aspect.name else "code"
            at.report(f"{reads}, but its {by} allows only {stricter.name}")
        elif last is None and place:
            at.report(f"{reads}, but the first aspect must be the most restrictive")
        elif last and place < book.index(last[1]):
            at.report(f"{reads}, which is more restrictive than {last[0].name}; list it earlier")
        last = aspect, entry
    return tuple(Reading(each.name, tuple(each.looks)) for each in book)


def _entries(node: Node, design: SignalDesign) -> list[_Entry]:
    lamps = {lamp.name: lamp for lamp in design.lamps}
    if len(node.entries()) > 2 * MAX_ASPECTS:
        node.refuse(f"readings has more than the limit of {2 * MAX_ASPECTS} entries")
    book, owners = list[_Entry](), dict[Look | bytes, str]()
    for name, given in node.entries().items():
        stanza = given.stanza(("code", "pictures"))
        book.append(entry := _Entry(name))
        if "code" in stanza and (code := read_code(stanza["code"])):
            entry.codes.append(code)
            if owners.setdefault(code, name) != name:
                stanza["code"].report(f"{name} has the same code as {owners[code]}")
        for picture in stanza["pictures"].items():
            if len(owners) > MAX_PICTURES:
                picture.report(f"readings has more than the limit of {MAX_PICTURES} pictures")
                return book
            if not isinstance(picture.content, list):
                picture.refuse("each picture is a list of lamps, as in [[yellow], [yellow, green]]")
            elif (look := Look.of(*read_picture(picture, lamps))).lamps:
                entry.looks.append(look)
                if owners.setdefault(look, name) != name:
                    picture.report(f"this picture of {name} already reads {owners[look]}")
    return book
