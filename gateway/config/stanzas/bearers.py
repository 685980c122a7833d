"""The addresses of bearers, for the links and for whatever else has a peer."""

import os
from collections.abc import Callable
from ipaddress import ip_address
from pathlib import Path

from gateway.problems import quoted
from gateway.protocols.link import Watch
from gateway.reading.nodes import Convert, Node, Stanza
from gateway.settings.links import Address, Bearer, Dial, Listen, Tls, UdpBearer

_TLS_FILES = ("certificate", "key", "ca")
LISTEN_KEYS = ("listen", "allow")


class Ports:
    """Sees that every datagram and every call that arrives can belong to one bearer only."""

    def __init__(self) -> None:
        self._owners: dict[object, str] = {}
        self._bound: dict[tuple[bool, int, int], Address] = {}

    def claim(self, node: Node, name: str, bearer: Bearer) -> bool:
        """Reports at `node` why the bearer cannot be had, if it cannot."""
        if cause := self._clash(bearer):
            node.report(cause)
            return False
        self._owners |= dict.fromkeys(_routes(bearer), name)
        return True

    def _clash(self, bearer: Bearer) -> str | None:
        if (local := bearer.local) is None:
            return None
        host = ip_address(local.host)
        if not isinstance(bearer, Listen):
            if host.version != ip_address(bearer.remote.host).version:
                return f"local {local} and remote {bearer.remote} must both be IPv4 or both IPv6"
            if local == bearer.remote:
                return f"local and remote are both {local}, so the link would talk to itself"
        elif not bearer.allow:
            return f"no IPv{host.version} peer is allowed, so nobody could connect to {local}"
        for route in _routes(bearer):
            if route in self._owners:
                return f"{self._owners[route]} already has a channel from {local} to {route[2]}"
        port = isinstance(bearer, UdpBearer), host.version, local.port
        other = self._bound.setdefault(port, local)
        if other != local and (host.is_unspecified or ip_address(other.host).is_unspecified):
            return f"local {local} overlaps {other}; use the same address for both, or another port"
        return None


def _routes(bearer: Bearer) -> list[tuple[type, Address | None, Address | str]]:
    peers = bearer.allow if isinstance(bearer, Listen) else (bearer.remote,)
    return [(type(bearer), bearer.local, peer) for peer in peers]


def read_listen(
    stanza: Stanza, name: str, ports: Ports, watch: Callable[[], Watch], most: int = 2
) -> tuple[Listen, ...]:
    """`listen`, an address for each LAN, and `allow`, the hosts that may call."""
    allow = stanza["allow"].read_each(one_host)
    if allow == []:
        stanza["allow"].refuse("allow is empty, so nobody could connect")
    bearers = [
        (item, Listen(local, of_family(allow, local), watch))
        for item, local in _addresses(stanza["listen"], unicast, most)
        if allow
    ]
    return tuple(bearer for item, bearer in bearers if ports.claim(item, name, bearer))


def read_dial(node: Node) -> tuple[Dial, ...]:
    """An address to dial for each LAN."""
    return tuple(Dial(remote) for _, remote in _addresses(node, peer, most=2))


def read_tls(node: Node, folder: Path) -> Tls | None:
    stanza = node.stanza((*_TLS_FILES, "peer_name"))
    files = {key: stanza[key].read(folder.joinpath) for key in _TLS_FILES}
    for key, path in files.items():
        # Only a warning, as a file is often checked far from the cabinet that holds the key.
        if path and not os.access(path, os.R_OK):
            stanza[key].warn(f"cannot read {path}; without it the daemon will not start")
    certificate, key_file, ca = files.values()
    name = stanza["peer_name"].read(str)
    return (
        Tls(certificate, key_file, ca, name) if certificate and key_file and ca and name else None
    )


def of_family(hosts: list[str], local: Address) -> tuple[str, ...]:
    return tuple(host for host in dict.fromkeys(hosts) if (":" in host) == (":" in local.host))


def unicast(text: str) -> Address:
    address = Address.read(text)
    if ip_address(address.host).is_multicast:
        raise ValueError(f"{address.host} is a multicast address")
    return address


def peer(text: str) -> Address:
    address = Address.read(text)
    one_host(address.host)
    return address


def one_host(text: str) -> str:
    try:
        host = ip_address(text)
    except ValueError:
        wanted = "one numeric IP address without a port, such as 192.0.2.1"
        raise ValueError(f"{quoted(text)} is not {wanted}") from None
    if host.is_multicast:
        raise ValueError(f"{host} is a multicast address")
    if host.is_unspecified:
        raise ValueError(f"{host} is no one's address; give that of the peer")
    return str(host)


def _addresses(node: Node, convert: Convert[Address], most: int) -> list[tuple[Node, Address]]:
    """One address, or a list of them."""
    items = node.items() if isinstance(node.content, list) else [node]
    if not 1 <= len(items) <= most:
        allowed = "one" if most == 1 else f"one for each LAN, at most {most}"
        node.refuse(f"{node.name} has {len(items)} addresses; give {allowed}")
    return [(item, address) for item in items if (address := item.read(convert))]
