"""The `train_detection` stanza."""

from collections.abc import Iterator

from gateway.elements.readers import common
from gateway.elements.readers.common import Site
from gateway.elements.readers.tuning import default_tuning, of_design, read_tuning
from gateway.elements.readers.wires import Wires, unwired
from gateway.elements.track.design import (
    RESET_PULSE,
    ResetDesign,
    SectionDesign,
    TrainDetectionDesign,
)
from gateway.protocols.sci.messages import OccupancyStatus
from gateway.reading import values
from gateway.reading.nodes import Node, Stanza
from gateway.settings.cabinet import ElementSettings
from gateway.times import MS, SECOND

MAX_SECTIONS = 100
"""Each is a telegram at start-up, and they must all fit into the link's queue at once."""

# There is no `break_delay`, which would keep a section vacant under a train.
_TUNING = {"debounce": values.duration, "switching_period": values.duration}
_PROVING = {"prove_time": values.duration}
_KEYS = (*common.PDI_KEYS, "sections", *_TUNING, *_PROVING)
_CONTACTS = ("relay", "back", "power")
_OF_RESET = ("reset_back", "resettable", "reset_pulse")
_PULSE = values.between(values.duration, 100 * MS, 10 * SECOND, "100ms and 10s")


def read_train_detection(node: Node, site: Site) -> Iterator[ElementSettings]:
    for entry in node.entries().values():
        keys = entry.stanza(_KEYS)
        pdi = common.read_pdi(keys, site, needs=OccupancyStatus)
        wires, listed = Wires(entry, site.terminals), keys["sections"]
        sections = tuple(_section(each, wires, site) for each in listed.entries().values())
        proves = "prove_time" in keys or any(x.reset and x.reset.back for x in sections)
        schema = _TUNING | _PROVING if proves else _TUNING
        tuning = read_tuning(keys, schema, default_tuning(TrainDetectionDesign, schema))
        if listed.refused:
            site.terminals.complete = False
        elif not 1 <= len(sections) <= MAX_SECTIONS:
            listed.report(f"{entry.name} has {len(sections)} sections; give 1 to {MAX_SECTIONS}")
        if pdi is not None:
            design = TrainDetectionDesign(sections, **of_design(tuning))
            parts = tuple(each.name for each in sections)
            yield wires.element("track relays", design, tuning, parts=parts, **pdi)


def _section(node: Node, wires: Wires, site: Site) -> SectionDesign:
    name, keys = node.name, wires.stanza(node, (*_CONTACTS, "reset", *_OF_RESET))
    common.claim_name(node, name, site)
    if unwired(keys, "relay"):
        for key in keys.entries.keys() - {"relay"}:
            keys[key].report(f"{name} has no relay, so it cannot have {key}")
        return SectionDesign(name, None)
    front, back, power = (
        wires.input(f"{name}.{key}", keys[key]) if key in keys or key == "relay" else None
        for key in _CONTACTS
    )
    return SectionDesign(name, front, back, power, _reset(name, keys, wires))


def _reset(name: str, keys: Stanza, wires: Wires) -> ResetDesign | None:
    if "reset" not in keys:
        for key in filter(keys.entries.__contains__, _OF_RESET):
            keys[key].report(f"{name} has no reset, so it cannot have {key}")
            wires.terminals.complete = False
        return None
    coil = wires.output(f"{name}.reset", keys["reset"])
    back, resettable = (
        wires.input(f"{name}.{key}", keys[key]) if key in keys else None
        for key in ("reset_back", "resettable")
    )
    return ResetDesign(coil, keys.get("reset_pulse", _PULSE) or RESET_PULSE, back, resettable)
