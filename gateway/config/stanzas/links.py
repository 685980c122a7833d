"""The `links` stanza: the connections to interlockings."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from gateway.config.stanzas.bearers import Ports
from gateway.elements.readers.common import VERSION_ANSWER
from gateway.protocols.sci.codec import identifier
from gateway.protocols.sci.dialects import DIALECTS
from gateway.reading.nodes import Node, Stanza
from gateway.settings.cabinet import ElementSettings
from gateway.settings.links import Bearer, LinkSettings

Bearers = tuple[Bearer, ...]
LinkType = tuple[tuple[str, ...], Callable[[Stanza, Ports, Path], tuple[Any, Bearers]]]
"""Its keys, and what reads them into its protocol's settings, or into None if they are faulty."""

_TYPES = {
    "rasta": ("gateway.config.stanzas.rasta", "RASTA"),
    "framed": ("gateway.config.stanzas.enveloped_links", "FRAMED"),
    "ktcs": ("gateway.config.stanzas.enveloped_links", "KTCS"),
}
"""Where each `LinkType` is. Only those that a cabinet has are imported."""


def read_links(node: Node, ports: Ports, folder: Path) -> dict[str, LinkSettings | None]:
    """Every link by name. A faulty one is None, so that elements may still refer to it."""
    return {name: _link(entry, ports, folder) for name, entry in node.entries().items()}


def check_fit(node: Node, element: ElementSettings, link: LinkSettings | None) -> None:
    """Whether an element's link can carry it."""
    if link is None or link.protocol.kind == "rasta":
        return
    protocol = link.protocol
    if (length := VERSION_ANSWER + len(element.checksum)) > protocol.max_telegram:
        node.report(
            f"{element.name}: its checksum makes a telegram of {length} bytes, "
            f"and link {link.name} carries {protocol.max_telegram}"
        )
    unwatched = protocol.kind == "framed" and protocol.heartbeat is None
    if unwatched and element.kind == "signals":
        node.warn(
            f"signal {element.name} is on link {link.name}, which has no heartbeat, so it would "
            "stay clear if the interlocking hung; set `heartbeat` at both ends"
        )


def _link(node: Node, ports: Ports, folder: Path) -> LinkSettings | None:
    kind = node.kind("type", "link type", _TYPES)
    if kind is None:
        return None
    module, attribute = kind
    keys, read = getattr(import_module(module), attribute)
    stanza = node.stanza(("type", "interlocking", "dialect", *keys))
    interlocking = stanza["interlocking"].read(_sci_name)
    name = stanza.get("dialect", str.lower, "bl4")
    dialect = None if name is None else stanza.at("dialect").lookup("dialect", name, DIALECTS)
    protocol, bearers = read(stanza, ports, folder)
    if interlocking is None or dialect is None or protocol is None:
        return None
    return LinkSettings(node.name, interlocking, dialect, protocol, bearers)


def _sci_name(text: str) -> str:
    identifier(text)
    return text
