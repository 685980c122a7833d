"""The `train_detection` stanza."""

from collections.abc import Iterator

from gateway.elements.readers import common
from gateway.elements.readers.common import Site
from gateway.elements.readers.tuning import default_tuning, of_design, read_tuning
from gateway.elements.readers.wires import Wires, unwired
from gateway.elements.track.design import SectionDesign, TrainDetectionDesign
from gateway.protocols.sci.messages import OccupancyStatus
from gateway.reading import values
from gateway.reading.nodes import Node
from gateway.settings.cabinet import ElementSettings

MAX_SECTIONS = 100
"""Each is a telegram at start-up, and they must all fit into the link's queue at once."""

# There is no `break_delay`, which would keep a section vacant under a train.
_TUNING = {"debounce": values.duration, "switching_period": values.duration}
_KEYS = (*common.PDI_KEYS, "sections", *_TUNING)
_CONTACTS = ("relay", "back", "power")


def read_train_detection(node: Node, site: Site) -> Iterator[ElementSettings]:
    for entry in node.entries().values():
        keys = entry.stanza(_KEYS)
        pdi = common.read_pdi(keys, site, needs=OccupancyStatus)
        tuning = read_tuning(keys, _TUNING, default_tuning(TrainDetectionDesign, _TUNING))
        wires, listed = Wires(entry, site.terminals), keys["sections"]
        sections = tuple(_section(each, wires, site) for each in listed.entries().values())
        if listed.refused:
            site.terminals.complete = False
        elif not 1 <= len(sections) <= MAX_SECTIONS:
            listed.report(f"{entry.name} has {len(sections)} sections; give 1 to {MAX_SECTIONS}")
        if pdi is not None:
            design = TrainDetectionDesign(sections, **of_design(tuning))
            parts = tuple(each.name for each in sections)
            yield wires.element("track relays", design, tuning, parts=parts, **pdi)


def _section(node: Node, wires: Wires, site: Site) -> SectionDesign:
    name, keys = node.name, wires.stanza(node, _CONTACTS)
    common.claim_name(node, name, site)
    if unwired(keys, "relay"):
        for key in keys.entries.keys() - {"relay"}:
            keys[key].report(f"{name} has no relay, so it cannot have {key}")
        return SectionDesign(name, None)
    front, back, power = (
        wires.input(f"{name}.{key}", keys[key]) if key in keys or key == "relay" else None
        for key in _CONTACTS
    )
    return SectionDesign(name, front, back, power)
