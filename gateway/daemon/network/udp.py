"""The UDP sockets of the RaSTA links."""

import socket
from collections.abc import Mapping, Sequence
from contextlib import suppress

from gateway.daemon.errors import StartError
from gateway.daemon.network.stream import Surroundings
from gateway.settings.links import Address, Bearer, UdpBearer

MAX_DATAGRAM = 65535
BURST = 32
"""Datagrams read from one socket before the loop gets its turn again."""
BUFFER = 1 << 20
"""Asked of the kernel, so that a flood crowds out no PDU while the loop is busy elsewhere."""

_Route = tuple[str, int]
"""A link, and the number of one of its bearers."""


class UdpPorts:
    """One socket for each local address, which several links may share."""

    def __init__(self, around: Surroundings) -> None:
        self._around = around
        self._sockets: dict[Address, socket.socket] = {}
        self._routes: dict[_Route, tuple[socket.socket, Address]] = {}
        self._peers: dict[Address, dict[Address, _Route]] = {}
        self._buffer = memoryview(bytearray(MAX_DATAGRAM))

    def bind(self, links: Mapping[str, Sequence[Bearer]]) -> None:
        for name, given in links.items():
            bearers = [each for each in given if isinstance(each, UdpBearer)]
            for number, bearer in enumerate(bearers):
                if bearer.local not in self._sockets:
                    self._sockets[bearer.local] = _bound(name, bearer.local)
                self._routes[name, number] = self._sockets[bearer.local], bearer.remote
                peers = self._peers.setdefault(bearer.local, {})
                # Some stacks answer one bearer from the port of the other.
                for other in bearers:
                    peers.setdefault(other.remote, (name, number))
                peers[bearer.remote] = name, number

    def start(self) -> None:
        for local, port in self._sockets.items():
            self._around.loop.add_reader(port, self._read, port, self._peers[local])

    def send(self, link: str, bearer: int, data: bytes) -> None:
        port, remote = self._routes[link, bearer]
        # A full buffer or a dead interface is one more lost datagram, which RaSTA supervises.
        with suppress(OSError):
            port.sendto(data, remote)

    def close(self) -> None:
        for port in self._sockets.values():
            self._around.loop.remove_reader(port)
            port.close()

    def _read(self, port: socket.socket, peers: dict[Address, _Route]) -> None:
        for _ in range(BURST):
            try:
                size, sender = port.recvfrom_into(self._buffer)
            except OSError:
                return
            if route := peers.get(sender[:2]):
                self._around.traffic.received(*route, self._buffer[:size].tobytes())
            else:
                self._around.strangers.turned_away(sender)


def _bound(link: str, local: Address) -> socket.socket:
    port = socket.socket(local.family, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK)
    port.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, BUFFER)
    try:
        port.bind(local)
    except OSError as error:
        port.close()
        raise StartError(f"{link}: cannot listen on {local}: {error.strerror}") from error
    return port
