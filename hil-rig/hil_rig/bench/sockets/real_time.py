"""What the harnesses share whose clock is the real one, and whose links are sockets."""

import time
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from selectors import EpollSelector

from gateway.settings.links import Bearer, LinkSettings, Tls, UdpBearer
from gateway.times import MS
from hil_rig.bench.harness import Heard
from hil_rig.bench.log import Log
from hil_rig.bench.sockets.tcp import TcpEnds
from hil_rig.bench.sockets.udp import UdpEnd

POLL = 20 * MS
"""The longest sleep, so that a condition which no socket announces is still noticed."""


class RealTimeHarness(ABC):
    """`tls` has the peers' own credentials, by link, where they are not throw-away ones."""

    def __init__(
        self,
        links: Mapping[str, LinkSettings],
        bearers: Mapping[str, Sequence[Bearer]],
        tls: Mapping[str, Tls] | None = None,
    ) -> None:
        self.log = Log()
        self.held_up = 0
        self._origin = time.monotonic_ns()
        self._served_at: int | None = None
        self._heard: list[Heard] = []
        self._selector = EpollSelector()
        self._streams = TcpEnds(bearers, self._selector, self._heard.append, tls or {})
        self._datagrams = {
            name: UdpEnd(each, self._selector, self._heard.append)
            for name, each in links.items()
            if isinstance(each.bearers[0], UdpBearer)
        }

    @property
    def now(self) -> int:
        return time.monotonic_ns() - self._origin

    def wait(self, until: int) -> list[Heard]:
        self._turn(0 if self._heard else until - self.now)
        heard = self._heard.copy()
        self._heard.clear()
        return heard

    def send(self, link: str, bearer: int, data: bytes) -> None:
        if link in self._datagrams:
            self._datagrams[link].send(bearer, data)
        else:
            self._streams.send(link, bearer, data)

    def offer(self, link: str, bearer: int) -> None:
        self._streams.offer(link, bearer)

    def withdraw(self, link: str, bearer: int) -> None:
        self._streams.withdraw(link, bearer)

    def close(self) -> None:
        self._streams.close()
        for end in self._datagrams.values():
            end.close()
        self._selector.close()

    def _open_links(self) -> None:
        for end in self._datagrams.values():
            end.open()

    def _turn(self, longest: int) -> None:
        self._serve(min(longest, POLL))
        self._streams.serve()
        now = self.now
        if self._served_at is not None:
            self.held_up = max(self.held_up, now - self._served_at - POLL)
        self._served_at = now

    @abstractmethod
    def _serve(self, longest: int) -> None:
        """Sleep until something happens, and call the data of the selector's events."""
