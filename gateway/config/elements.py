"""What points and signals have in common: a name, a link, and wired channels."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from gateway.config import values
from gateway.config.devices import Terminals
from gateway.config.link_settings import LinkSettings
from gateway.config.nodes import Node, Section
from gateway.config.settings import Channel, ElementSettings
from gateway.config.tuning import Tuning
from gateway.elements.point_design import PointDesign
from gateway.elements.signal_design import SignalDesign
from gateway.protocols.sci.codec import identifier

KEYS = ("type", "link", "outputs", "inputs", "pdi_version", "checksum")
MAX_CHECKSUM = 82
"""What is left of the longest telegram, 128 bytes, in a version check message."""


@dataclass(frozen=True, slots=True)
class Plan:
    """An element's type, with the choices of its site applied."""

    type_name: str
    design: PointDesign | SignalDesign
    tuning: Tuning
    spare_outputs: tuple[str, ...] = ()
    """Optional channels, so that a misspelt one gets its suggestion."""
    spare_inputs: tuple[str, ...] = ()


@dataclass(slots=True)
class Site:
    """What the elements of one cabinet share."""

    terminals: Terminals
    links: Mapping[str, LinkSettings | None] | None
    """None if the section could not be read."""
    names: dict[bytes, Node] = field(default_factory=dict)


def read_element(section: Section, plan: Plan | None, site: Site) -> ElementSettings | None:
    """Reads the common keys. Without a plan, checks all that does not depend on the type."""
    _claim_name(section.node, site)
    link = section["link"].read(str)
    if link is not None and site.links is not None:
        section["link"].lookup("link", link, site.links)
    outputs = _wire(section, "output", plan, site.terminals)
    inputs = _wire(section, "input", plan, site.terminals)
    pdi = section.given({"pdi_version": values.byte, "checksum": _checksum})
    if plan is None or link is None:
        return None
    site.terminals.check_sampling(section.node, inputs.values(), plan.tuning["debounce"])
    return ElementSettings(
        name=section.node.name,
        type_name=plan.type_name,
        design=plan.design,
        link=link,
        outputs=outputs,
        inputs=inputs,
        debounce=plan.tuning["debounce"],
        break_delay=plan.tuning["break_delay"],
        **pdi,
    )


def wired(section: Section, key: str) -> Collection[str]:
    """The channel names under `outputs` or `inputs`, where they decide the design."""
    return section.optional(key).entries()


def _claim_name(node: Node, site: Site) -> None:
    try:
        first = site.names.setdefault(identifier(node.name), node)
    except ValueError as error:
        node.report(str(error))
        return
    if first is not node:
        node.report(
            f"{node.name} has the same SCI identifier as {first.name} on line {first.line}"
            + ("" if first.name == node.name else ", as names are padded with underscores")
        )


def _wire(
    section: Section, noun: str, plan: Plan | None, terminals: Terminals
) -> dict[str, Channel]:
    element, output = section.node.name, noun == "output"
    node = section.optional(f"{noun}s")
    needed = known = tuple(node.entries())
    if plan is not None:
        needed = plan.design.outputs if output else plan.design.inputs
        known = (*needed, *(plan.spare_outputs if output else plan.spare_inputs))
    given = node.section(dict.fromkeys(known), noun, owner=element)
    missing = [name for name in needed if name not in given]
    if plan is not None and not node.refused:
        for name in missing:
            node.report(f"{element} has no {noun} {name}, which {plan.type_name} needs")
    if node.refused or missing or len(given.entries) < len(node.entries()):
        terminals.complete = False
    channels = {
        name: terminals.claim(entry, f"{element} {noun} {name}", output=output)
        for name, entry in given.entries.items()
    }
    return {name: channel for name, channel in channels.items() if channel is not None}


def _checksum(text: str) -> bytes:
    if len(checksum := values.hex_bytes(text)) > MAX_CHECKSUM:
        raise ValueError(f"{len(checksum)} bytes is more than the {MAX_CHECKSUM} that fit")
    return checksum
