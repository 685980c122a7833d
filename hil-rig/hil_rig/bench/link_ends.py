"""The peers' ends of all of a cabinet's channels, on real sockets."""

from collections.abc import Callable, Mapping, Sequence
from selectors import BaseSelector

from gateway.config.link_settings import LinkSettings, Tls, Transport, UdpChannel
from hil_rig.bench.harness import Heard
from hil_rig.bench.tcp import TcpEnds
from hil_rig.bench.udp import UdpEnd


class LinkEnds:
    """`tls` has the peers' own credentials, by link, where they are not throw-away ones."""

    def __init__(
        self,
        links: Mapping[str, LinkSettings],
        channels: Mapping[str, Sequence[Transport]],
        selector: BaseSelector,
        hear: Callable[[Heard], None],
        tls: Mapping[str, Tls] | None = None,
    ) -> None:
        self.streams = TcpEnds(channels, selector, hear, tls or {})
        self._datagrams = {
            name: UdpEnd(each, selector, hear)
            for name, each in links.items()
            if isinstance(each.channels[0], UdpChannel)
        }

    def open(self) -> None:
        for end in self._datagrams.values():
            end.open()

    def send(self, link: str, channel: int, data: bytes) -> None:
        if link in self._datagrams:
            self._datagrams[link].send(channel, data)
        else:
            self.streams.send(link, channel, data)

    def close(self) -> None:
        for end in self._datagrams.values():
            end.close()
        self.streams.close()
