"""The `signals` section."""

from collections.abc import Iterator
from pathlib import Path

from gateway.config import elements, signal_types, values
from gateway.config.elements import Plan, Site
from gateway.config.nodes import Node, Section
from gateway.config.settings import ElementSettings
from gateway.config.signal_types import DARK, TUNING, SignalType
from gateway.config.tuning import of_design, read_tuning
from gateway.config.type_files import TypeFiles
from gateway.elements.signal_design import Dimmer, Luminosity, SignalDesign

_KEYS = (*elements.KEYS, "luminosity", *TUNING)


def read_signals(node: Node, site: Site, folder: Path) -> Iterator[ElementSettings]:
    types = TypeFiles("signal", signal_types.KEYS, signal_types.read_signal_type, folder)
    for entry in node.entries().values():
        section = entry.section(_KEYS)
        if signal := elements.read_element(section, _plan(section, types), site):
            yield signal


def _plan(section: Section, types: TypeFiles[SignalType]) -> Plan | None:
    luminosity = section.get("luminosity", values.member_of(Luminosity), Luminosity.DAY)
    found = types.find(section["type"])
    tuning = read_tuning(section, TUNING, found[1].tuning if found else {})
    if found is None or luminosity is None:
        return None
    name, kind = found
    outputs, inputs = elements.wired(section, "outputs"), elements.wired(section, "inputs")
    default, other = luminosity.value, "night" if luminosity is Luminosity.DAY else "day"
    if default in outputs:
        section["outputs"].report(
            f"{section.node.name} is at {default} luminosity with every output off, so its "
            f"dimmer is the output {other}; rename {default}, or set `luminosity: {other}`"
        )
        return None
    dimmer = None
    if other in outputs or other in inputs:
        dimmer = Dimmer(other, other if other in inputs else None)
    design = SignalDesign(
        lamps=kind.lamps,
        aspects=kind.aspects,
        isolator=kind.isolator,
        luminosity=luminosity,
        dimmer=dimmer,
        dark_coil=DARK if DARK in outputs else None,
        **of_design(tuning),
    )
    return Plan(name, design, tuning, spare_outputs=(DARK, other), spare_inputs=(other,))
