"""The keys of a link of type `rasta`."""

import re
from collections.abc import Mapping
from ipaddress import ip_address
from typing import Any

from gateway.config import values
from gateway.config.link_settings import Address, UdpChannel
from gateway.config.nodes import Convert, Node, Section
from gateway.config.problems import quoted
from gateway.protocols.rasta.settings import CheckCode, RastaSettings, SafetyCode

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
KEYS = ("channels", *_IDS, *_OPTIONAL, "md4_words")


def read_rasta(section: Section) -> RastaSettings | None:
    given: dict[str, Any] = {key: section[key].read(values.integer) for key in _IDS}
    given |= section.given(_OPTIONAL)
    if "md4_words" in section:
        words = section["md4_words"].read_each(_word)
        given["md4_words"] = None if words is None else tuple(words)
    faulty = {key for key, value in given.items() if value is None}
    # Faulty values are stood in for, so that the sound ones are still checked.
    sound = dict.fromkeys(_IDS, 0) | {key: given[key] for key in given if key not in faulty}
    settings = RastaSettings(**sound)
    for key, cause in settings.problems():
        involved = [key, *(word for word in re.findall(r"\w+", cause) if word in KEYS)]
        if faulty.isdisjoint(involved):
            section.at(*involved).report(cause)
            faulty.add(key)
    return None if faulty else settings


def _word(text: str) -> int:
    if not re.fullmatch(r"0x[0-9a-f]{1,8}|[0-9a-f]{8}", text.lower()):
        raise ValueError(f"{quoted(text)} is not a 32-bit hex word, such as 0x67452301")
    return int(text, 16)


class Ports:
    """Sees that every datagram that arrives can belong to one channel only."""

    def __init__(self) -> None:
        self._links: dict[UdpChannel, str] = {}
        self._bound: dict[tuple[int, int], Address] = {}

    def claim(self, node: Node, link: str) -> tuple[UdpChannel, ...]:
        items = node.items()
        if not 1 <= len(items) <= 2:
            node.refuse(f"{link} has {len(items)} channels; RaSTA uses 1 or 2")
        channels = []
        for item in items:
            section = item.section(("local", "remote"))
            local, remote = section["local"].read(_unicast), section["remote"].read(_peer)
            if local is not None and remote is not None:
                channel = UdpChannel(local, remote)
                if cause := self._clash(channel):
                    item.report(cause)
                else:
                    self._links[channel] = link
                    channels.append(channel)
        return tuple(channels)

    def _clash(self, channel: UdpChannel) -> str | None:
        local, remote = channel.local, channel.remote
        host = ip_address(local.host)
        if host.version != ip_address(remote.host).version:
            return f"local {local} and remote {remote} must both be IPv4 or both IPv6"
        if local == remote:
            return f"local and remote are both {local}, so the link would talk to itself"
        if channel in self._links:
            return f"{self._links[channel]} already has a channel from {local} to {remote}"
        other = self._bound.setdefault((host.version, local.port), local)
        if other != local and (host.is_unspecified or ip_address(other.host).is_unspecified):
            return f"local {local} overlaps {other}; use the same address for both, or another port"
        return None


def _unicast(text: str) -> Address:
    address = values.address(text)
    if ip_address(address.host).is_multicast:
        raise ValueError(f"{address.host} is a multicast address")
    return address


def _peer(text: str) -> Address:
    address = _unicast(text)
    if ip_address(address.host).is_unspecified:
        raise ValueError(f"{address.host} is no one's address; give that of the interlocking")
    return address
