"""The peers' ends of all of a cabinet's bearers, on real sockets."""

from collections.abc import Callable, Mapping, Sequence
from selectors import BaseSelector

from gateway.settings.links import Bearer, LinkSettings, Tls, UdpBearer
from hil_rig.bench.harness import Heard
from hil_rig.bench.sockets.tcp import TcpEnds
from hil_rig.bench.sockets.udp import UdpEnd


class LinkEnds:
    """`tls` has the peers' own credentials, by link, where they are not throw-away ones."""

    def __init__(
        self,
        links: Mapping[str, LinkSettings],
        bearers: Mapping[str, Sequence[Bearer]],
        selector: BaseSelector,
        hear: Callable[[Heard], None],
        tls: Mapping[str, Tls] | None = None,
    ) -> None:
        self.streams = TcpEnds(bearers, selector, hear, tls or {})
        self._datagrams = {
            name: UdpEnd(each, selector, hear)
            for name, each in links.items()
            if isinstance(each.bearers[0], UdpBearer)
        }

    def open(self) -> None:
        for end in self._datagrams.values():
            end.open()

    def send(self, link: str, bearer: int, data: bytes) -> None:
        if link in self._datagrams:
            self._datagrams[link].send(bearer, data)
        else:
            self.streams.send(link, bearer, data)

    def close(self) -> None:
        for end in self._datagrams.values():
            end.close()
        self.streams.close()
