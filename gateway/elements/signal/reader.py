"""The `signals` stanza."""

from collections.abc import Iterator
from dataclasses import replace

from gateway.elements.readers import common
from gateway.elements.readers.common import Plan, Site
from gateway.elements.readers.tuning import of_design, read_tuning
from gateway.elements.readers.type_files import TypeFiles
from gateway.elements.signal import type_file
from gateway.elements.signal.design import Dimmer, Luminosity
from gateway.elements.signal.type_file import DARK, TUNING, SignalType
from gateway.reading import values
from gateway.reading.nodes import Node, Stanza
from gateway.settings.cabinet import ElementSettings

_KEYS = (*common.KEYS, "luminosity", *TUNING)


def read_signals(node: Node, site: Site) -> Iterator[ElementSettings]:
    types = TypeFiles("signal", type_file.KEYS, type_file.read_signal_type, site.folder)
    for entry in node.entries().values():
        stanza = entry.stanza(_KEYS)
        if signal := common.read_element(stanza, _plan(stanza, types), site):
            yield signal


def _plan(stanza: Stanza, types: TypeFiles[SignalType]) -> Plan | None:
    luminosity = stanza.get("luminosity", values.member_of(Luminosity), Luminosity.DAY)
    name, (design, usual) = types.find(stanza["type"]) or ("", (None, {}))
    tuning = read_tuning(stanza, TUNING, usual)
    if design is None or luminosity is None:
        return None
    outputs, inputs = stanza.optional("outputs").entries(), stanza.optional("inputs").entries()
    default, other = luminosity.value, "night" if luminosity is Luminosity.DAY else "day"
    if default in outputs:
        stanza["outputs"].report(
            f"{stanza.node.name} is at {default} luminosity with every output off, so its "
            f"dimmer is the output {other}; rename {default}, or set `luminosity: {other}`"
        )
        return None
    dimmer = None
    if other in outputs or other in inputs:
        dimmer = Dimmer(other, other if other in inputs else None)
    design = replace(design, luminosity=luminosity, dimmer=dimmer, **of_design(tuning))
    design = replace(design, dark_coil=DARK if DARK in outputs else None)
    return Plan(name, design, tuning, spare_outputs=(DARK, other), spare_inputs=(other,))
