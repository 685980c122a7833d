"""The keys of the links of type `framed` and `ktcs`."""

from functools import partial
from pathlib import Path

from gateway.config.stanzas.bearers import LISTEN_KEYS, Ports, read_listen
from gateway.config.stanzas.envelope import ENVELOPE_KEYS, read_envelope
from gateway.config.stanzas.links import Bearers, LinkType
from gateway.protocols.envelope import watch_for_frame
from gateway.protocols.framed import FramedSettings, is_one_telegram
from gateway.protocols.ktcs.frames import MAX_FRAME, KtcsSettings, carries_telegram
from gateway.reading import values
from gateway.reading.nodes import Stanza
from gateway.times import MS, SECOND

_TIME = values.between(values.duration, 20 * MS, 60 * SECOND, "20ms and 60s")
_KTCS_TIMES = {"ack_timeout": _TIME, "poll": _TIME}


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


FRAMED: LinkType = (*LISTEN_KEYS, *ENVELOPE_KEYS, "heartbeat"), _framed
KTCS: LinkType = (*LISTEN_KEYS, *ENVELOPE_KEYS, *_KTCS_TIMES), _ktcs
