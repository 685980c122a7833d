"""What elements have in common: a name, a link, and wired channels."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gateway.elements.readers.tuning import Tuning
from gateway.elements.readers.wires import Wires
from gateway.frozen import frozen
from gateway.protocols.sci.codec import HEADER_SIZE, MAX_SIZE, identifier
from gateway.protocols.sci.messages import Message
from gateway.reading import values
from gateway.reading.nodes import Node, Stanza
from gateway.reading.terminals import Terminals
from gateway.settings.cabinet import Design, ElementSettings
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
    wires = Wires(stanza.node, site.terminals)
    _wire(stanza, "output", plan, wires)
    _wire(stanza, "input", plan, wires)
    return wires.element(plan.type_name, plan.design, plan.tuning, **pdi) if plan and pdi else None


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


def _wire(stanza: Stanza, noun: str, plan: Plan | None, wires: Wires) -> None:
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
        wires.terminals.complete = False
    for name, entry in given.entries.items():
        (wires.output if output else wires.input)(name, entry)


def _checksum(text: str) -> bytes:
    if len(checksum := values.hex_bytes(text)) > MAX_CHECKSUM:
        raise ValueError(f"{len(checksum)} bytes is more than the {MAX_CHECKSUM} that fit")
    return checksum
