"""The interlocking's end of a link's UDP bearers."""

import socket
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from selectors import EVENT_READ, BaseSelector

from gateway.cabinet.effects import Send
from gateway.settings.links import LinkSettings, UdpBearer
from hil_rig.bench.harness import BenchError


class UdpEnd:
    def __init__(
        self, link: LinkSettings, selector: BaseSelector, hear: Callable[[Send], None]
    ) -> None:
        self._name = link.name
        self._bearers = [each for each in link.bearers if isinstance(each, UdpBearer)]
        self._selector = selector
        self._hear = hear
        self._sockets: list[socket.socket] = []

    def open(self) -> None:
        for index, bearer in enumerate(self._bearers):
            end = socket.socket(bearer.remote.family, socket.SOCK_DGRAM)
            end.setblocking(False)
            self._sockets.append(end)
            try:
                end.bind(bearer.remote)
            except OSError as error:
                raise BenchError(f"cannot use {bearer.remote}: {error.strerror}") from error
            self._selector.register(end, EVENT_READ, partial(self._read, index))

    def close(self) -> None:
        for end in self._sockets:
            end.close()

    def send(self, bearer: int, data: bytes) -> None:
        with suppress(OSError):  # lost, as when a real cable is out
            self._sockets[bearer].sendto(data, self._bearers[bearer].local)

    def _read(self, bearer: int) -> None:
        with suppress(BlockingIOError):
            self._hear(Send(self._name, bearer, self._sockets[bearer].recv(65536)))
