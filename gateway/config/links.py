"""The `links` section: the connections to interlockings."""

from gateway.config import values
from gateway.config.link_settings import LinkSettings
from gateway.config.nodes import Node
from gateway.config.rasta import KEYS as RASTA_KEYS
from gateway.config.rasta import Ports, read_rasta
from gateway.protocols.sci.dialects import DIALECTS

_TYPES = {"rasta": RASTA_KEYS}


def read_links(node: Node) -> dict[str, LinkSettings | None]:
    """Every link by name. A faulty one is None, so that elements may still refer to it."""
    ports = Ports()
    return {name: _link(entry, ports) for name, entry in node.entries().items()}


def _link(node: Node, ports: Ports) -> LinkSettings | None:
    keys = node.kind("type", "link type", _TYPES)
    if keys is None:
        return None
    section = node.section(("type", "interlocking", "dialect", *keys))
    interlocking = section["interlocking"].read(values.sci_name)
    name = section.get("dialect", str.lower, "bl4")
    dialect = None if name is None else section.at("dialect").lookup("dialect", name, DIALECTS)
    protocol, channels = read_rasta(section), ports.claim(section["channels"], node.name)
    if interlocking is None or dialect is None or protocol is None:
        return None
    return LinkSettings(node.name, interlocking, dialect, protocol, channels)
