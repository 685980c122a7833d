"""The keys of a link of type `rasta`."""

import re
from collections.abc import Mapping
from enum import Enum, auto
from pathlib import Path
from typing import Any

from gateway.config.stanzas.bearers import Ports, of_family, peer, read_tls, unicast
from gateway.config.stanzas.links import Bearers, LinkType
from gateway.problems import quoted
from gateway.protocols.rasta.settings import CheckCode, RastaSettings, SafetyCode
from gateway.protocols.rasta.stream import pdu_watches
from gateway.reading import values
from gateway.reading.nodes import Convert, Stanza
from gateway.settings.links import Bearer, Dial, Listen, UdpBearer

_IDS = ("local_id", "remote_id")
_OPTIONAL: Mapping[str, Convert[Any]] = {
    **dict.fromkeys(("t_max", "t_h", "t_seq", "reconnect"), values.duration),
    **dict.fromkeys(
        ("n_sendmax", "mwa", "n_defer_queue_size", "n_diag_window", "n_diagnose"), values.integer
    ),
    "check_code": values.member_of(CheckCode),
    "safety_code": values.member_of(SafetyCode),
    "version": str,
    "min_version": str,
}


class Carrier(Enum):
    UDP = auto()
    TCP = auto()
    TLS = auto()


def _protocol(stanza: Stanza) -> RastaSettings | None:
    given: dict[str, Any] = {key: stanza[key].read(values.integer) for key in _IDS}
    given |= stanza.given(_OPTIONAL)
    if "md4_words" in stanza:
        words = stanza["md4_words"].read_each(md4_word)
        given["md4_words"] = None if words is None else tuple(words)
    faulty = {key for key, value in given.items() if value is None}
    # Faulty values are stood in for, so that the sound ones are still checked.
    sound = dict.fromkeys(_IDS, 0) | {key: given[key] for key in given if key not in faulty}
    settings = RastaSettings(**sound)
    for involved, cause in settings.problems():
        if faulty.isdisjoint(involved):
            stanza.at(*involved).report(cause)
            faulty.add(involved[0])
    return None if faulty else settings


def md4_word(text: str) -> int:
    if not re.fullmatch(r"0x[0-9a-f]{1,8}|[0-9a-f]{8}", text.lower()):
        raise ValueError(f"{quoted(text)} is not a 32-bit hex word, such as 0x67452301")
    return int(text, 16)


def _read(stanza: Stanza, ports: Ports, folder: Path) -> tuple[RastaSettings | None, Bearers]:
    rasta = _protocol(stanza)
    node, link = stanza["channels"], stanza.node.name
    carrier = stanza.get("transport", values.member_of(Carrier), Carrier.UDP)
    tls = read_tls(stanza["tls"], folder) if carrier is Carrier.TLS else None
    if "tls" in stanza and carrier in (Carrier.UDP, Carrier.TCP):
        stanza["tls"].report(f"{link} would not use its tls section; add `transport: tls`")
    items = node.items()
    if not 1 <= len(items) <= 2:
        node.refuse(f"{link} has {len(items)} channels; RaSTA uses 1 or 2")
    bearers = []
    for item in items:
        ends = item.stanza(("local", "remote"))
        local, remote = ends["local"].read(unicast), ends["remote"].read(peer)
        if local is None or remote is None:
            continue
        bearer: Bearer
        if carrier is Carrier.UDP or rasta is None:
            bearer = UdpBearer(local, remote)
        elif rasta.is_client:
            bearer = Dial(remote, local, tls, rasta.reconnect)
        else:
            bearer = Listen(local, of_family([remote.host], local), pdu_watches(rasta), tls)
        if ports.claim(item, link, bearer):
            bearers.append(bearer)
    return rasta, tuple(bearers)


RASTA: LinkType = ("channels", "transport", "tls", *_IDS, *_OPTIONAL, "md4_words"), _read
