"""The `generic_io` stanza."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from gateway.elements.generic_io.design import Flash, GenericIoDesign, OutputDesign
from gateway.elements.pairing import InputDesign, Pairing
from gateway.elements.readers import common, tuning
from gateway.elements.readers.common import Site
from gateway.elements.readers.wires import Wires, unwired
from gateway.problems import quoted
from gateway.protocols.sci.messages import MAX_CHANNELS, SetOutputs
from gateway.reading import values
from gateway.reading.nodes import Node, Stanza
from gateway.settings.cabinet import ElementSettings
from gateway.times import MS, SECOND, spoken

_TUNING = {
    "switch_all_off": values.boolean,
    "prove_time": values.duration,
    "switching_period": values.duration,
    **tuning.CONTACT_TIMES,
}
_KEYS = (*common.PDI_KEYS, "system", "outputs", "inputs", *_TUNING)
_PAIRS = (Pairing.EQUIVALENT.value, Pairing.ANTIVALENT.value)
_DELAYS = {"on_delay": values.duration, "off_delay": values.duration}
_INPUT_KEYS = ("name", "wire", *_PAIRS, *_DELAYS)
_OUTPUT_KEYS = ("name", "wire", *_PAIRS, "monitor", "flash", "duty")
_PERIOD = values.between(values.duration, 400 * MS, 10 * SECOND, "400ms and 10s")
_DUTIES = {"25%": 25, "50%": 50, "75%": 75}


def read_generic_io(node: Node, site: Site) -> Iterator[ElementSettings]:
    for entry in node.entries().values():
        stanza = entry.stanza(_KEYS)
        pdi = common.read_pdi(stanza, site, needs=SetOutputs)
        if (system := stanza.get("system", str)) is not None:
            common.claim_name(stanza["system"], system, site)
        tuned = tuning.read_tuning(stanza, _TUNING, tuning.default_tuning(GenericIoDesign, _TUNING))
        channels = _Channels(Wires(entry, site.terminals), tuned)
        design = GenericIoDesign(
            tuple(map(channels.output, _numbered(stanza, "output"))),
            tuple(map(channels.input, _numbered(stanza, "input"))),
            **tuning.of_design(tuned),
        )
        if all(stanza.optional(key).content in ("", {}) for key in ("outputs", "inputs")):
            entry.report(f"{entry.name} has neither outputs nor inputs")
        if pdi is not None:
            parts = (system,) if system else ()
            yield channels.wires.element("generic I/O", design, tuned, parts=parts, **pdi)


def _numbered(stanza: Stanza, noun: str) -> list[Node]:
    """By number and not by place, so that tidying the file cannot swap two channels."""
    node, element = stanza.optional(f"{noun}s"), stanza.node.name
    entries = node.entries()
    if len(entries) > MAX_CHANNELS:
        node.report(f"{element} has {len(entries)} {noun}s, and SCI-IO carries {MAX_CHANNELS}")
    numbers = [str(number + 1) for number in range(len(entries))]
    if strays := [key for key in entries if key not in numbers]:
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
    tuned: tuning.Tuning
    names: dict[str, Node] = field(default_factory=dict)

    def input(self, node: Node) -> InputDesign:
        stanza = self.wires.stanza(node, _INPUT_KEYS)
        name = self._name(stanza)
        pairing, nodes = _pair(stanza, name)
        contacts = tuple(self.wires.input(*each, button=True) for each in nodes.items())
        return InputDesign(name, contacts, pairing, **stanza.given(_DELAYS))

    def output(self, node: Node) -> OutputDesign:
        stanza = self.wires.stanza(node, _OUTPUT_KEYS)
        name = self._name(stanza)
        if unwired(stanza, "wire"):
            for key in stanza.entries.keys() - {"name", "wire"}:
                stanza[key].report(f"{name} has no wire, so it cannot have {key}")
            return OutputDesign(name)
        pairing, nodes = _pair(stanza, name)
        coils = tuple(self.wires.output(*each) for each in nodes.items())
        monitors = self._monitors(stanza["monitor"], coils) if "monitor" in stanza else ()
        return OutputDesign(name, coils, pairing, monitors, self._flash(stanza))

    def _name(self, stanza: Stanza) -> str:
        if (name := stanza["name"].read(_channel_name)) is None:
            return stanza.node.name
        first = self.names.setdefault(name, stanza.node)
        if first is not stanza.node:
            stanza["name"].report(f"{name} is already the name of {first.name}")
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

    def _flash(self, stanza: Stanza) -> Flash | None:
        period, duty = stanza.get("flash", _PERIOD), stanza.get("duty", _duty, 50)
        if "duty" in stanza and "flash" not in stanza:
            stanza["duty"].report("duty needs flash, the period, such as `flash: 1s`")
        if period is None or duty is None:
            return None
        flash = Flash(period * duty // 100, period * (100 - duty) // 100)
        for key, phase in ("debounce", flash.on), ("break_delay", flash.off):
            if "monitor" in stanza and (self.tuned[key] or 0) >= phase:
                stanza["flash"].report(
                    f"{key} ({spoken(self.tuned[key])}) must be shorter than this flash's "
                    f"{spoken(phase)}, or its monitor could not prove in time"
                )
        return flash


def _pair(stanza: Stanza, name: str) -> tuple[Pairing, dict[str, Node]]:
    """How a channel's wires stand to each other, and each of them by its name."""
    given = [key for key in _PAIRS if key in stanza]
    if len(given) > 1:
        stanza[given[1]].report(f"{name} is either {' or '.join(_PAIRS)}, not both")
    wires = {name: stanza["wire"]}
    if not given:
        return Pairing.SINGLE, wires
    return Pairing(given[0]), {**wires, f"{name}.validation": stanza[given[0]]}


def _channel_name(text: str) -> str:
    if not re.fullmatch(r"[\w-]{1,32}", text):
        raise ValueError(f"{quoted(text)} is not up to 32 letters, digits, - and _")
    return text


def _duty(text: str) -> int:
    if (duty := _DUTIES.get(text.replace(" ", ""))) is None:
        raise ValueError(f"{quoted(text)} is not 25%, 50% or 75%")
    return duty
