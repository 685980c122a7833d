"""The `generic_io` section."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from gateway.config import elements, values
from gateway.config.elements import Site
from gateway.config.nodes import Node, Section
from gateway.config.problems import quoted
from gateway.config.settings import ElementSettings
from gateway.config.tuning import CONTACT_TIMES, Tuning, default_tuning, of_design, read_tuning
from gateway.config.wires import Wires, unwired
from gateway.elements.channel_design import (
    Flash,
    GenericIoDesign,
    InputDesign,
    OutputDesign,
    Pairing,
)
from gateway.protocols.sci.messages import MAX_CHANNELS, SetOutputs
from gateway.times import MS, SECOND, spoken

_TUNING = {
    "switch_all_off": values.boolean,
    "prove_time": values.duration,
    "switching_period": values.duration,
    **CONTACT_TIMES,
}
_KEYS = (*elements.PDI_KEYS, "system", "outputs", "inputs", *_TUNING)
_PAIRS = (Pairing.EQUIVALENT.value, Pairing.ANTIVALENT.value)
_DELAYS = {"on_delay": values.duration, "off_delay": values.duration}
_INPUT_KEYS = ("name", "wire", *_PAIRS, *_DELAYS)
_OUTPUT_KEYS = ("name", "wire", *_PAIRS, "monitor", "flash", "duty")
_PERIOD = values.between(values.duration, 400 * MS, 10 * SECOND, "400ms and 10s")
_DUTIES = {"25%": 25, "50%": 50, "75%": 75}


def read_generic_io(node: Node, site: Site) -> Iterator[ElementSettings]:
    for entry in node.entries().values():
        section = entry.section(_KEYS)
        pdi = elements.read_pdi(section, site, needs=SetOutputs)
        system = section.get("system", str)
        if system is not None:
            elements.claim_name(section["system"], system, site)
        tuning = read_tuning(section, _TUNING, default_tuning(GenericIoDesign, _TUNING))
        channels = _Channels(Wires(entry, site.terminals), tuning)
        design = GenericIoDesign(
            tuple(map(channels.output, _numbered(section, "output"))),
            tuple(map(channels.input, _numbered(section, "input"))),
            **of_design(tuning),
        )
        if all(section.optional(key).content in ("", {}) for key in ("outputs", "inputs")):
            entry.report(f"{entry.name} has neither outputs nor inputs")
        if pdi is not None:
            parts = (system,) if system else ()
            yield channels.wires.element("generic I/O", design, tuning, parts=parts, **pdi)


def _numbered(section: Section, noun: str) -> list[Node]:
    """By number and not by place, so that tidying the file cannot swap two channels."""
    node, element = section.optional(f"{noun}s"), section.node.name
    entries = node.entries()
    if len(entries) > MAX_CHANNELS:
        node.report(f"{element} has {len(entries)} {noun}s, and SCI-IO carries {MAX_CHANNELS}")
    numbers = [str(number + 1) for number in range(len(entries))]
    strays = [key for key in entries if key not in numbers]
    if strays:
        missing = next(number for number in numbers if number not in entries)
        entries[strays[0]].report(
            f"the {noun}s of {element} are keyed by their numbers, from 1 without a gap, "
            f"but there is {quoted(strays[0])} and no {missing}"
        )
    for key, entry in entries.items():
        entry.name = f"{element} {noun} {key}"
    return [entries[key] for key in (*numbers, *strays) if key in entries]


@dataclass(slots=True)
class _Channels:
    """Reads the channels of one element. A fault fails the load, so any stand-in will do."""

    wires: Wires
    tuning: Tuning
    names: dict[str, Node] = field(default_factory=dict)

    def input(self, node: Node) -> InputDesign:
        section = self.wires.section(node, _INPUT_KEYS)
        name = self._name(section)
        pairing, nodes = _pair(section, name)
        contacts = tuple(self.wires.input(*each, button=True) for each in nodes.items())
        return InputDesign(name, contacts, pairing, **section.given(_DELAYS))

    def output(self, node: Node) -> OutputDesign:
        section = self.wires.section(node, _OUTPUT_KEYS)
        name = self._name(section)
        if unwired(section, "wire"):
            for key in section.entries.keys() - {"name", "wire"}:
                section[key].report(f"{name} has no wire, so it cannot have {key}")
            return OutputDesign(name)
        pairing, nodes = _pair(section, name)
        coils = tuple(self.wires.output(*each) for each in nodes.items())
        monitors = self._monitors(section["monitor"], coils) if "monitor" in section else ()
        return OutputDesign(name, coils, pairing, monitors, self._flash(section))

    def _name(self, section: Section) -> str:
        name = section["name"].read(_channel_name)
        if name is None:
            return section.node.name
        first = self.names.setdefault(name, section.node)
        if first is not section.node:
            section["name"].report(f"{name} is already the name of {first.name}")
        return name

    def _monitors(self, node: Node, coils: tuple[str, ...]) -> tuple[str, ...]:
        nodes = node.content if isinstance(node.content, list) else [node]
        if len(nodes) != len(coils):
            node.report(
                f"monitor needs one contact for each wire of {coils[0]}, "
                f"which is {len(coils)}, and has {len(nodes)}"
            )
            self.wires.terminals.complete = False
        pairs = zip(coils, nodes, strict=False)
        return tuple(self.wires.input(f"{coil}.monitor", each) for coil, each in pairs)

    def _flash(self, section: Section) -> Flash | None:
        period, duty = section.get("flash", _PERIOD), section.get("duty", _duty, 50)
        if "duty" in section and "flash" not in section:
            section["duty"].report("duty needs flash, the period, such as `flash: 1s`")
        if period is None or duty is None:
            return None
        flash = Flash(period * duty // 100, period * (100 - duty) // 100)
        for key, phase in ("debounce", flash.on), ("break_delay", flash.off):
            if "monitor" in section and (self.tuning[key] or 0) >= phase:
                section["flash"].report(
                    f"{key} ({spoken(self.tuning[key])}) must be shorter than this flash's "
                    f"{spoken(phase)}, or its monitor could not prove in time"
                )
        return flash


def _pair(section: Section, name: str) -> tuple[Pairing, dict[str, Node]]:
    """How a channel's wires stand to each other, and each of them by its name."""
    given = [key for key in _PAIRS if key in section]
    if len(given) > 1:
        section[given[1]].report(f"{name} is either {' or '.join(_PAIRS)}, not both")
    wires = {name: section["wire"]}
    if not given:
        return Pairing.SINGLE, wires
    return Pairing(given[0]), {**wires, f"{name}.validation": section[given[0]]}


def _channel_name(text: str) -> str:
    if not re.fullmatch(r"[\w-]{1,32}", text):
        raise ValueError(f"{quoted(text)} is not up to 32 letters, digits, - and _")
    return text


def _duty(text: str) -> int:
    if (duty := _DUTIES.get(text.replace(" ", ""))) is None:
        raise ValueError(f"{quoted(text)} is not 25%, 50% or 75%")
    return duty
