"""The peers' ends of the bearers over TCP and TLS."""

import asyncio
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from ipaddress import ip_address
from selectors import EVENT_READ, BaseSelector, EpollSelector
from socket import AF_INET6

from gateway.cabinet.effects import Send
from gateway.daemon.errors import StartError
from gateway.daemon.network import Bearers, Strangers
from gateway.settings.links import Address, Bearer, Dial, Listen, Tls, UdpBearer
from gateway.times import MS
from hil_rig.bench.harness import BenchError, Closed, Heard, Opened
from hil_rig.bench.sockets.certificates import far_tls


def check_loopback(bearers: Mapping[str, Sequence[Bearer]]) -> None:
    for name in bearers:
        for each in bearers[name]:
            peer = Address(each.allow[0], 0) if isinstance(each, Listen) else each.remote
            for address in filter(None, (each.local, peer)):
                if not ip_address(address.host).is_loopback:
                    shown = address if address.port else address.host
                    raise BenchError(f"link {name} uses {shown}; this bench needs loopback")


class TcpEnds:
    """The daemon's own transports, mirrored, on a loop that turns only when it is served."""

    def __init__(
        self,
        bearers: Mapping[str, Sequence[Bearer]],
        selector: BaseSelector,
        hear: Callable[[Heard], None],
        tls: Mapping[str, Tls],
    ) -> None:
        self._tls = tls
        self._bearers = bearers
        self._selector = selector
        self._hear = hear
        self._loop: asyncio.AbstractEventLoop | None = None
        self._ends: dict[tuple[str, int], Bearers] = {}

    def offer(self, name: str, number: int) -> None:
        near = self._bearers[name][number]
        assert not isinstance(near, UdpBearer)
        if self._loop is None:
            inner = EpollSelector()
            self._loop = asyncio.SelectorEventLoop(inner)
            self._selector.register(inner.fileno(), EVENT_READ, self.serve)
        traffic, unheard = _Traffic(number, self._hear), Strangers(name, lambda _: None)
        far = _mirrored(near, near.tls and (self._tls.get(name) or far_tls(near.tls)))
        end = Bearers({name: [far]}, self._loop, traffic, unheard)
        self._ends[name, number] = end
        try:
            end.bind()
        except StartError as error:
            raise BenchError(f"the far end of {error}") from error
        end.start()

    def withdraw(self, name: str, number: int) -> None:
        if end := self._ends.pop((name, number), None):
            end.close()

    def send(self, name: str, number: int, data: bytes) -> None:
        if end := self._ends.get((name, number)):
            end.send(name, 0, data)

    def serve(self) -> None:
        """Twice, as the first turn only schedules an accept or a step of a handshake."""
        for _ in range(2 if self._loop else 0):
            assert self._loop
            self._loop.stop()
            self._loop.run_forever()

    def close(self) -> None:
        for bearer in tuple(self._ends):
            self.withdraw(*bearer)
        if self._loop:
            self._loop.close()
            self._loop = None


def _mirrored(near: Listen | Dial, tls: Tls | None) -> Listen | Dial:
    if isinstance(near, Listen):
        return Dial(near.local, Address(near.allow[0], 0), tls, redial=100 * MS)
    loopback = "::1" if near.remote.family is AF_INET6 else "127.0.0.1"
    caller = near.local.host if near.local else loopback
    return Listen(near.remote, (caller,), lambda: bool, tls)


@dataclass(frozen=True, slots=True)
class _Traffic:
    number: int
    hear: Callable[[Heard], None]

    def opened(self, name: str, bearer: int) -> None:
        self.hear(Opened(name, self.number))

    def received(self, name: str, bearer: int, data: bytes) -> None:
        self.hear(Send(name, self.number, data))

    def closed(self, name: str, bearer: int, cause: str) -> None:
        self.hear(Closed(name, self.number))
