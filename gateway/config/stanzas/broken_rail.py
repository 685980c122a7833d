"""The `broken_rail` stanza: the detectors, the blocks that they watch, and who is told."""

from collections.abc import Callable, Collection, Iterator, Mapping
from functools import partial
from typing import Self, TypeVar

from gateway.config.stanzas.bearers import LISTEN_KEYS, Ports, read_dial, read_listen
from gateway.config.stanzas.envelope import ENVELOPE_KEYS, read_envelope
from gateway.elements.generic_io.design import GenericIoDesign
from gateway.frozen import frozen
from gateway.problems import quoted
from gateway.protocols.broken_rail import ENVELOPE, MAX_ID, MAX_POSITION, MAX_RECORDS
from gateway.protocols.envelope import watch_for_frame
from gateway.reading import values
from gateway.reading.nodes import Node, Stanza
from gateway.settings.cabinet import ElementSettings
from gateway.settings.links import Bearer
from gateway.settings.rail import RBC, Block, Flag, OnSilence, RailSettings

T = TypeVar("T")

_KEYS = (
    *("station", "on_silence", "close_on_crack", RBC, *ENVELOPE_KEYS),
    *("detectors", "blocks", "signals", "points", "routes"),
)
_ID = values.between(values.integer, 0, MAX_ID)
_METRES = values.between(values.integer, 0, MAX_POSITION)


@frozen
class Known:
    """The names that the rest of the file gives. None where a fault there hides some of them."""

    links: Collection[str]
    points: Collection[str] | None
    signals: Collection[str] | None
    sections: Collection[str] | None
    flags: Collection[str] | None
    """Each as ELEMENT/OUTPUT."""

    @classmethod
    def of(
        cls, links: Collection[str], read: dict[str, ElementSettings], stanzas: dict[str, Node]
    ) -> Self:
        points, signals, io, detection = (
            None
            if node.refused or not node.entries().keys() <= read.keys()
            else {name: read[name] for name in node.entries()}
            for node in (stanzas[x] for x in ("points", "signals", "generic_io", "train_detection"))
        )
        sections = detection and [name for each in detection.values() for name in each.parts]
        flags = io and [
            f"{name}/{output.name}"
            for name, each in io.items()
            if isinstance(each.design, GenericIoDesign)
            for output in each.design.output_channels
        ]
        return cls(links, points, signals, sections, flags)


def read_broken_rail(node: Node, known: Known, ports: Ports) -> RailSettings | None:
    stanza = node.stanza(_KEYS)
    station = stanza["station"].read(values.between(values.integer, 0, 0xFFFF))
    on_silence = stanza["on_silence"].read(values.member_of(OnSilence))
    close_on_crack = stanza.get("close_on_crack", values.boolean, False)
    envelope = read_envelope(stanza, ENVELOPE)
    block_nodes = dict(_numbered(_filled(stanza["blocks"])))
    watch = partial(watch_for_frame, envelope)
    bearers: dict[str, tuple[Bearer, ...]] = {}
    detectors: dict[str, tuple[int, ...]] = {}
    for name, entry in _filled(stanza["detectors"]).entries().items():
        keys = entry.stanza((*LISTEN_KEYS, "blocks"))
        if name in (RBC, *known.links):
            entry.report(f"{name} is the name of a link; give the detector another")
        bearers[name] = read_listen(keys, name, ports, watch)
        detectors[name] = _covered(keys, block_nodes)
    if RBC in stanza:
        bearers[RBC] = read_dial(stanza[RBC])
        if RBC in known.links:
            stanza[RBC].report(f"a link is named {RBC} too; give the link another name")
    if detectors and all(detectors.values()):
        for number in block_nodes.keys() - set().union(*detectors.values()):
            block_nodes[number].report(f"no detector covers block {number}")
    blocks = {number: _block(entry, known) for number, entry in block_nodes.items()}
    signals = _by_id(stanza.optional("signals"), partial(_name, "signal", known.signals))
    points = _by_id(stanza.optional("points"), partial(_name, "point", known.points))
    routes = _by_id(stanza.optional("routes"), partial(_flag, known.flags))
    if station is None or on_silence is None or close_on_crack is None:
        return None
    return RailSettings(
        station=station,
        on_silence=on_silence,
        close_on_crack=close_on_crack,
        envelope=envelope,
        bearers=bearers,
        detectors=detectors,
        blocks=blocks,
        signals=signals,
        points=points,
        routes=routes,
    )


def _filled(node: Node) -> Node:
    if not node.entries():
        node.refuse(f"{node.name} is empty")
    return node


def _numbered(node: Node) -> Iterator[tuple[int, Node]]:
    seen: dict[int, Node] = {}
    if len(node.entries()) > MAX_RECORDS:
        node.refuse(f"{node.name} has more than the limit of {MAX_RECORDS} entries")
    for key, entry in node.entries().items():
        try:
            number = _ID(key)
        except ValueError as error:
            entry.refuse(f"the keys of {node.name} are ids: {error}")
            continue
        if seen.setdefault(number, entry) is entry:
            yield number, entry
        else:
            entry.refuse(f"id {number} is repeated; it was first given on line {seen[number].line}")


def _by_id(node: Node, read: Callable[[Node], T | None]) -> dict[int, T]:
    return {number: value for number, entry in _numbered(node) if (value := read(entry))}


def _covered(detector: Stanza, blocks: Mapping[int, Node]) -> tuple[int, ...]:
    if "blocks" not in detector:
        return tuple(blocks)
    numbers = detector["blocks"].read_each(_ID)
    if numbers == []:
        detector["blocks"].refuse("blocks is empty; leave it out to cover them all")
    for number in numbers or ():
        if blocks and number not in blocks:
            detector["blocks"].report(f"block {number} is not among the blocks")
    return tuple(dict.fromkeys(numbers or ()))


def _block(node: Node, known: Known) -> Block:
    node.name = f"block {node.name}"
    keys = node.stanza(("from", "to", "section", "signals", "route_set"))
    # Chainage falls along one of the two tracks, so either end may come first.
    ends = sorted(keys[key].read(_METRES) or 0 for key in ("from", "to"))
    signals = keys["signals"].items() if "signals" in keys else []
    if not signals and "section" not in keys:
        node.refuse(f"{node.name} has neither section nor signals, so closing it would do nothing")
    return Block(
        range(ends[0], ends[1] + 1),
        _name("section", known.sections, keys["section"]) if "section" in keys else None,
        tuple(name for item in signals if (name := _name("signal", known.signals, item))),
        _flag(known.flags, keys["route_set"]) if "route_set" in keys else None,
    )


def _name(noun: str, names: Collection[str] | None, node: Node) -> str | None:
    name = node.read(str)
    if name is None or names is None:
        return None
    return node.lookup(noun, name, {each: each for each in names})


def _flag(flags: Collection[str] | None, node: Node) -> Flag | None:
    if (typed := node.read(str)) and "/" not in typed:
        node.refuse(f"{quoted(typed)} is not an output of generic I/O, written ELEMENT/OUTPUT")
    element, _, output = (_name("SCI-IO output", flags, node) or "").rpartition("/")
    return (element, output) if output else None
