"""The `signals` stanza."""

from collections.abc import Iterator
from dataclasses import replace

from gateway.elements.logic import inputs_of
from gateway.elements.readers import common
from gateway.elements.readers.common import Plan, Site
from gateway.elements.readers.names import warn_of_crossed_lines
from gateway.elements.readers.tuning import of_design, read_tuning
from gateway.elements.readers.type_files import TypeFiles
from gateway.elements.signal.design import Dimmer, Indication, Indicator, Luminosity
from gateway.elements.signal.type_file import top
from gateway.elements.signal.type_file.lamps import DARK, suggested_colour
from gateway.elements.signal.type_file.top import TUNING, SignalType
from gateway.reading import values
from gateway.reading.nodes import Node, Stanza
from gateway.settings.cabinet import ElementSettings

_KEYS = (*common.KEYS, "luminosity", *TUNING)


def read_signals(node: Node, site: Site) -> Iterator[ElementSettings]:
    types = TypeFiles("signal", top.KEYS, top.read_signal_type, site.folder)
    for entry in node.entries().values():
        stanza = entry.stanza(_KEYS)
        if signal := common.read_element(stanza, _plan(stanza, types), site):
            warn_of_crossed_lines(stanza, signal, suggested_colour)
            yield signal


def _plan(stanza: Stanza, types: TypeFiles[SignalType]) -> Plan | None:
    luminosity = stanza.get("luminosity", values.member_of(Luminosity), Luminosity.DAY)
    name, kind = types.find(stanza["type"]) or ("", None)
    tuning = read_tuning(stanza, TUNING, kind.tuning if kind else {})
    if kind is None or luminosity is None:
        return None
    top.check_tuning(stanza, tuning, kind.design)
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
    wired = (
        _as_wired(each, {*outputs, *inputs}) if each.name in kind.optional else each
        for each in kind.design.indicators
    )
    design = replace(
        kind.design,
        luminosity=luminosity,
        dimmer=dimmer,
        dark_coil=DARK if DARK in outputs else None,
        indicators=tuple(each for each in wired if each.indications),
        proof_lag=max(0, (tuning["break_delay"] or 0) - (tuning["debounce"] or 0)),
        **of_design(tuning),
    )
    return Plan(
        name, design, tuning, (*kind.design.outputs, DARK, other), (*kind.design.inputs, other)
    )


def _as_wired(indicator: Indicator, wires: set[str]) -> Indicator:
    """With the indications that have a wire. Each falls back past those that have none."""
    nearest: dict[Indication | None, Indication | None] = {None: None}
    kept = []
    for each in indicator.indications:
        nearest[each] = nearest[each.fallback]
        if wires & {each.lamp.coil, *inputs_of(each.lamp.worked)}:
            kept.append(replace(each, fallback=nearest[each]))
            nearest[each] = kept[-1]
    return replace(indicator, indications=tuple(kept))
