"""The UDP sockets of the RaSTA links."""

import socket
from asyncio import AbstractEventLoop
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

from gateway.daemon.errors import StartError
from gateway.daemon.network.strangers import Strangers
from gateway.settings.links import Address, Bearer, UdpBearer

MAX_DATAGRAM = 65535
BURST = 32
"""Datagrams read from one socket before the loop gets its turn again."""
BUFFER = 1 << 20
"""Asked of the kernel, so that a flood crowds out no PDU while the loop is busy elsewhere."""

Receiver = Callable[[str, int, bytes], None]


class UdpPorts:
    """One socket for each local address, which several links may share."""

    def __init__(
        self,
        bearers: Mapping[str, Sequence[Bearer]],
        loop: AbstractEventLoop,
        strangers: Strangers,
    ) -> None:
        self._loop = loop
        self._sockets: dict[Address, socket.socket] = {}
        self._routes: dict[tuple[str, int], tuple[socket.socket, Address]] = {}
        self._peers: dict[Address, dict[tuple[str, int], tuple[str, int]]] = {}
        self._bearers = bearers
        self._strangers = strangers
        self._buffer = memoryview(bytearray(MAX_DATAGRAM))

    def bind(self) -> None:
        for name, transports in self._bearers.items():
            bearers = [each for each in transports if isinstance(each, UdpBearer)]
            for number, bearer in enumerate(bearers):
                if bearer.local not in self._sockets:
                    self._sockets[bearer.local] = _bound(name, bearer.local)
                self._routes[name, number] = self._sockets[bearer.local], bearer.remote
                peers = self._peers.setdefault(bearer.local, {})
                # Some stacks answer one bearer from the port of the other.
                for other in bearers:
                    peers.setdefault(other.remote, (name, number))
                peers[bearer.remote] = name, number

    def listen(self, receiver: Receiver) -> None:
        for local, port in self._sockets.items():
            self._loop.add_reader(port, self._read, port, self._peers[local], receiver)

    def send(self, link: str, bearer: int, data: bytes) -> None:
        port, remote = self._routes[link, bearer]
        # A full buffer or a dead interface is one more lost datagram, which RaSTA supervises.
        with suppress(OSError):
            port.sendto(data, remote)

    def close(self) -> None:
        for port in self._sockets.values():
            self._loop.remove_reader(port)
            port.close()

    def _read(
        self, port: socket.socket, peers: dict[tuple[str, int], tuple[str, int]], receiver: Receiver
    ) -> None:
        for _ in range(BURST):
            try:
                size, sender = port.recvfrom_into(self._buffer)
            except OSError:
                return
            if route := peers.get(sender[:2]):
                receiver(*route, self._buffer[:size].tobytes())
            else:
                self._strangers.turned_away(sender)


def _bound(link: str, local: Address) -> socket.socket:
    port = socket.socket(local.family, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK)
    port.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, BUFFER)
    try:
        port.bind(local)
    except OSError as error:
        port.close()
        raise StartError(f"{link}: cannot listen on {local}: {error.strerror}") from error
    return port
