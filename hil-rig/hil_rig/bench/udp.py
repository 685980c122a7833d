"""The interlocking's end of a link's UDP channels. It talks on loopback only."""

import socket
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from ipaddress import ip_address
from selectors import EVENT_READ, BaseSelector

from gateway.cabinet.effects import Send
from gateway.config.link_settings import LinkSettings
from hil_rig.bench.harness import BenchError


class UdpEnd:
    def __init__(
        self, link: LinkSettings, selector: BaseSelector, hear: Callable[[Send], None]
    ) -> None:
        for channel in link.channels:
            for address in channel.local, channel.remote:
                if not ip_address(address.host).is_loopback:
                    raise BenchError(f"link {link.name} uses {address}; this bench needs loopback")
        self._link = link
        self._selector = selector
        self._hear = hear
        self._sockets: list[socket.socket] = []

    def open(self) -> None:
        for index, channel in enumerate(self._link.channels):
            family = socket.AF_INET6 if ":" in channel.remote.host else socket.AF_INET
            end = socket.socket(family, socket.SOCK_DGRAM)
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
        with suppress(BlockingIOError):
            self._sockets[channel].sendto(data, self._link.channels[channel].local)

    def _read(self, channel: int) -> None:
        with suppress(BlockingIOError):
            self._hear(Send(self._link.name, channel, self._sockets[channel].recv(65536)))
