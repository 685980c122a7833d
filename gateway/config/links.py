"""The `links` section: the connections to interlockings."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from gateway.config import rasta, values
from gateway.config.channels import LISTEN_KEYS, Ports, read_listen
from gateway.config.envelope import ENVELOPE_KEYS, read_envelope
from gateway.config.link_settings import LinkProtocol, LinkSettings, Transport
from gateway.config.nodes import Node, Section
from gateway.protocols.envelope import watch_for_frame
from gateway.protocols.framed import FramedSettings, is_one_telegram
from gateway.protocols.ktcs.frames import MAX_FRAME, KtcsSettings, carries_telegram
from gateway.protocols.sci.dialects import DIALECTS
from gateway.times import MS, SECOND

Channels = tuple[Transport, ...]
Reader = Callable[[Section, Ports, Path], tuple[LinkProtocol | None, Channels]]

_TIME = values.between(values.duration, 20 * MS, 60 * SECOND, "20ms and 60s")
_KTCS_TIMES = {"ack_timeout": _TIME, "poll": _TIME}


def read_links(node: Node, ports: Ports, folder: Path) -> dict[str, LinkSettings | None]:
    """Every link by name. A faulty one is None, so that elements may still refer to it."""
    return {name: _link(entry, ports, folder) for name, entry in node.entries().items()}


def _link(node: Node, ports: Ports, folder: Path) -> LinkSettings | None:
    kind = node.kind("type", "link type", _TYPES)
    if kind is None:
        return None
    keys, read = kind
    section = node.section(("type", "interlocking", "dialect", *keys))
    interlocking = section["interlocking"].read(values.sci_name)
    name = section.get("dialect", str.lower, "bl4")
    dialect = None if name is None else section.at("dialect").lookup("dialect", name, DIALECTS)
    protocol, channels = read(section, ports, folder)
    if interlocking is None or dialect is None or protocol is None:
        return None
    return LinkSettings(node.name, interlocking, dialect, protocol, channels)


def _framed(section: Section, ports: Ports, _: Path) -> tuple[FramedSettings | None, Channels]:
    envelope = read_envelope(section, FramedSettings().envelope)
    watch = partial(watch_for_frame, envelope, is_one_telegram)
    channels = read_listen(section, section.node.name, ports, watch, most=1)
    heartbeat = section.get(
        "heartbeat", lambda text: 0 if text.lower() == "off" else _TIME(text), 0
    )
    return None if heartbeat is None else FramedSettings(envelope, heartbeat or None), channels


def _ktcs(section: Section, ports: Ports, _: Path) -> tuple[KtcsSettings | None, Channels]:
    envelope = read_envelope(section, KtcsSettings().envelope).within(MAX_FRAME)
    watch = partial(watch_for_frame, envelope, carries_telegram)
    channels = read_listen(section, section.node.name, ports, watch)
    times = section.given(_KTCS_TIMES)
    return None if None in times.values() else KtcsSettings(envelope, **times), channels


_TYPES: Mapping[str, tuple[tuple[str, ...], Reader]] = {
    "rasta": (rasta.KEYS, rasta.read_rasta),
    "framed": ((*LISTEN_KEYS, *ENVELOPE_KEYS, "heartbeat"), _framed),
    "ktcs": ((*LISTEN_KEYS, *ENVELOPE_KEYS, *_KTCS_TIMES), _ktcs),
}
