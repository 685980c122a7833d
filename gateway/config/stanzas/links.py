"""The `links` stanza: the connections to interlockings."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from gateway.config.stanzas import rasta
from gateway.config.stanzas.bearers import LISTEN_KEYS, Ports, read_listen
from gateway.config.stanzas.envelope import ENVELOPE_KEYS, read_envelope
from gateway.protocols.envelope import watch_for_frame
from gateway.protocols.framed import FramedSettings, is_one_telegram
from gateway.protocols.ktcs.frames import MAX_FRAME, KtcsSettings, carries_telegram
from gateway.protocols.sci.codec import identifier
from gateway.protocols.sci.dialects import DIALECTS
from gateway.reading import values
from gateway.reading.nodes import Node, Stanza
from gateway.settings.links import Bearer, LinkProtocol, LinkSettings
from gateway.times import MS, SECOND

Bearers = tuple[Bearer, ...]
Reader = Callable[[Stanza, Ports, Path], tuple[LinkProtocol | None, Bearers]]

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


def _framed(stanza: Stanza, ports: Ports, _: Path) -> tuple[FramedSettings | None, Bearers]:
    envelope = read_envelope(stanza, FramedSettings().envelope)
    watch = partial(watch_for_frame, envelope, is_one_telegram)
    bearers = read_listen(stanza, stanza.node.name, ports, watch, most=1)
    heartbeat = stanza.get("heartbeat", lambda text: 0 if text.lower() == "off" else _TIME(text), 0)
    return None if heartbeat is None else FramedSettings(envelope, heartbeat or None), bearers


def _ktcs(stanza: Stanza, ports: Ports, _: Path) -> tuple[KtcsSettings | None, Bearers]:
    envelope = read_envelope(stanza, KtcsSettings().envelope).within(MAX_FRAME)
    watch = partial(watch_for_frame, envelope, carries_telegram)
    bearers = read_listen(stanza, stanza.node.name, ports, watch)
    times = stanza.given(_KTCS_TIMES)
    return None if None in times.values() else KtcsSettings(envelope, **times), bearers


_TYPES: Mapping[str, tuple[tuple[str, ...], Reader]] = {
    "rasta": (rasta.KEYS, rasta.read_rasta),
    "framed": ((*LISTEN_KEYS, *ENVELOPE_KEYS, "heartbeat"), _framed),
    "ktcs": ((*LISTEN_KEYS, *ENVELOPE_KEYS, *_KTCS_TIMES), _ktcs),
}
