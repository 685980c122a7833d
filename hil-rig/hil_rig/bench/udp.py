"""The interlocking's end of a link's UDP channels."""

import socket
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from selectors import EVENT_READ, BaseSelector

from gateway.cabinet.effects import Send
from gateway.config.link_settings import LinkSettings, UdpChannel
from hil_rig.bench.harness import BenchError


class UdpEnd:
    def __init__(
        self, link: LinkSettings, selector: BaseSelector, hear: Callable[[Send], None]
    ) -> None:
        self._name = link.name
        self._channels = [each for each in link.channels if isinstance(each, UdpChannel)]
        self._selector = selector
        self._hear = hear
        self._sockets: list[socket.socket] = []

    def open(self) -> None:
        for index, channel in enumerate(self._channels):
            end = socket.socket(channel.remote.family, socket.SOCK_DGRAM)
            end.setblocking(False)
            self._sockets.append(end)
            try:
                end.bind(channel.remote)
            except OSError as error:
                raise BenchError(f"cannot use {channel.remote}: {error.strerror}") from error
            self._selector.register(end, EVENT_READ, partial(self._read, index))

    def close(self) -> None:
        for end in self._sockets:
            end.close()

    def send(self, channel: int, data: bytes) -> None:
        with suppress(OSError):  # lost, as when a real cable is out
            self._sockets[channel].sendto(data, self._channels[channel].local)

    def _read(self, channel: int) -> None:
        with suppress(BlockingIOError):
            self._hear(Send(self._name, channel, self._sockets[channel].recv(65536)))
