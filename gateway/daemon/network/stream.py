"""What a bearer over TCP is, whichever end dials."""

from __future__ import annotations

import socket
from asyncio import AbstractEventLoop
from typing import TYPE_CHECKING, Protocol

from gateway.daemon.network.connection import Connection, Owner
from gateway.daemon.network.strangers import Strangers
from gateway.daemon.network.turns import Turns
from gateway.frozen import frozen
from gateway.settings.links import Address, Dial, Listen

if TYPE_CHECKING:
    from gateway.daemon.network.tls import Credentials

TRIAL = 5.0
"""Seconds in which a connection must be made, or show that it is the peer's."""


class Traffic(Protocol):
    """Hears of every bearer. `closed` follows each `opened`, unless it hangs up itself."""

    def opened(self, name: str, bearer: int) -> None: ...

    def received(self, name: str, bearer: int, data: bytes) -> None: ...

    def closed(self, name: str, bearer: int, cause: str) -> None: ...


@frozen
class Surroundings:
    """What all the bearers of a daemon share."""

    loop: AbstractEventLoop
    traffic: Traffic
    strangers: Strangers
    turns: Turns


class Stream:
    """At most one connection carries the bearer. Without one, what is sent is lost."""

    def __init__(self, name: str, number: int, given: Listen | Dial, around: Surroundings) -> None:
        self.name = name
        self._number = number
        self._around = around
        self._carrier: Connection | None = None
        self._credentials: Credentials | None = None
        if given.tls:
            from gateway.daemon.network import tls

            self._credentials = tls.Credentials(name, given.tls, dials=isinstance(given, Dial))

    @property
    def closing(self) -> bool:
        return self._carrier is not None and self._carrier.peer_has_gone

    def send(self, data: bytes) -> None:
        if self._carrier:
            self._carrier.send(data)

    def hang_up(self) -> None:
        if self._carrier:
            self._carrier.close()
            self._carrier = None

    def _connection(self, end: socket.socket, owner: Owner) -> Connection:
        session = self._credentials.session() if self._credentials else None
        return Connection(end, session, owner, self._around.turns)

    def _carry(self, connection: Connection) -> None:
        self._carrier = connection
        self._around.traffic.opened(self.name, self._number)

    def _pass_on(self, data: bytes) -> None:
        self._around.traffic.received(self.name, self._number, data)

    def _lose(self, cause: str) -> None:
        self.hang_up()
        self._around.traffic.closed(self.name, self._number, cause)


def tcp_socket(address: Address) -> socket.socket:
    end = socket.socket(address.family, socket.SOCK_STREAM | socket.SOCK_NONBLOCK)
    end.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    if address.family is socket.AF_INET6:
        end.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 1)
    return end
