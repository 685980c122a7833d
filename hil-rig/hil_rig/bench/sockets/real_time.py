"""What the harnesses share whose clock is the real one, and whose links are sockets."""

import time
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from selectors import EpollSelector

from gateway.settings.links import Bearer, LinkSettings, Tls
from gateway.times import MS
from hil_rig.bench.harness import Heard
from hil_rig.bench.log import Log
from hil_rig.bench.sockets.link_ends import LinkEnds

POLL = 20 * MS
"""The longest sleep, so that a condition which no socket announces is still noticed."""


class RealTimeHarness(ABC):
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
        self._links = LinkEnds(links, bearers, self._selector, self._heard.append, tls)

    @property
    def now(self) -> int:
        return time.monotonic_ns() - self._origin

    def wait(self, until: int) -> list[Heard]:
        self._turn(0 if self._heard else until - self.now)
        heard = self._heard.copy()
        self._heard.clear()
        return heard

    def send(self, link: str, bearer: int, data: bytes) -> None:
        self._links.send(link, bearer, data)

    def offer(self, link: str, bearer: int) -> None:
        self._links.streams.offer(link, bearer)

    def withdraw(self, link: str, bearer: int) -> None:
        self._links.streams.withdraw(link, bearer)

    def close(self) -> None:
        self._links.close()
        self._selector.close()

    def _turn(self, longest: int) -> None:
        self._serve(min(longest, POLL))
        self._links.streams.serve()
        now = self.now
        if self._served_at is not None:
            self.held_up = max(self.held_up, now - self._served_at - POLL)
        self._served_at = now

    @abstractmethod
    def _serve(self, longest: int) -> None:
        """Sleep until something happens, and call the data of the selector's events."""
