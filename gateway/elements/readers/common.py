"""What elements have in common: a name, a link, and wired channels."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gateway.elements.readers.tuning import Tuning
from gateway.frozen import frozen
from gateway.protocols.sci.codec import HEADER_SIZE, MAX_SIZE, identifier
from gateway.protocols.sci.messages import Message
from gateway.reading import values
from gateway.reading.nodes import Node, Stanza
from gateway.reading.terminals import Terminals
from gateway.settings.cabinet import Channel, Design, ElementSettings
from gateway.settings.links import LinkSettings

PDI_KEYS = ("link", "pdi_version", "checksum")
KEYS = ("type", "outputs", "inputs", *PDI_KEYS)
VERSION_ANSWER = HEADER_SIZE + 3
"""Its size without the checksum. No other telegram can outgrow a frame."""
MAX_CHECKSUM = MAX_SIZE - VERSION_ANSWER


@frozen
class Plan:
    """An element's type, with the choices of its site applied."""

    type_name: str
    design: Design
    tuning: Tuning
    spare_outputs: tuple[str, ...] = ()
    """Optional channels, so that a misspelt one gets its suggestion."""
    spare_inputs: tuple[str, ...] = ()


@dataclass(slots=True)
class Site:
    """What the elements of one cabinet share."""

    folder: Path
    terminals: Terminals
    links: Mapping[str, LinkSettings | None] | None
    """None if the stanza could not be read."""
    kind: str = ""
    """The stanza that is being read."""
    names: dict[bytes, tuple[str, Node]] = field(default_factory=dict)


def read_element(stanza: Stanza, plan: Plan | None, site: Site) -> ElementSettings | None:
    """Reads the common keys. Without a plan, checks all that does not depend on the type."""
    pdi = read_pdi(stanza, site)
    outputs = _wire(stanza, "output", plan, site.terminals)
    inputs = _wire(stanza, "input", plan, site.terminals)
    if plan is None or pdi is None:
        return None
    site.terminals.check_sampling(stanza.node, inputs.values(), plan.tuning["debounce"])
    return ElementSettings(
        name=stanza.node.name,
        type_name=plan.type_name,
        design=plan.design,
        outputs=outputs,
        inputs=inputs,
        debounce=plan.tuning["debounce"],
        break_delay=plan.tuning["break_delay"],
        **pdi,
    )


def read_pdi(
    stanza: Stanza, site: Site, needs: type[Message] | None = None
) -> dict[str, Any] | None:
    """Claims the element's name, and reads `PDI_KEYS`. The link's dialect must have `needs`."""
    element = stanza.node.name
    claim_name(stanza.node, element, site)
    name = stanza["link"].read(str)
    if name is not None and site.links is not None:
        link = stanza["link"].lookup("link", name, site.links)
        if link and link.dialect and needs and not link.dialect.carries(needs):
            stanza["link"].report(
                f"{element} cannot use {name}: the {link.dialect.name} dialect "
                "has telegrams for points and signals only"
            )
    given = stanza.given({"pdi_version": values.byte, "checksum": _checksum})
    return None if name is None else {"kind": site.kind, "link": name, **given}


def wired(stanza: Stanza, key: str) -> Collection[str]:
    """The channel names under `outputs` or `inputs`, where they decide the design."""
    return stanza.optional(key).entries()


def claim_name(node: Node, name: str, site: Site) -> None:
    try:
        taken, first = site.names.setdefault(identifier(name), (name, node))
    except ValueError as error:
        node.report(str(error))
        return
    if first is not node:
        node.report(
            f"{name} has the same SCI identifier as {taken} on line {first.line}"
            + ("" if taken == name else ", as names are padded with underscores")
        )


def _wire(stanza: Stanza, noun: str, plan: Plan | None, terminals: Terminals) -> dict[str, Channel]:
    element, output = stanza.node.name, noun == "output"
    node = stanza.optional(f"{noun}s")
    needed = known = tuple(node.entries())
    if plan is not None:
        needed = plan.design.outputs if output else plan.design.inputs
        known = (*needed, *(plan.spare_outputs if output else plan.spare_inputs))
    given = node.stanza(dict.fromkeys(known), noun, owner=element)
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
