"""Every socket that a cabinet's bearers ask for."""

from asyncio import AbstractEventLoop
from collections import defaultdict
from collections.abc import Mapping, Sequence

from gateway.daemon.network.dialler import Dialler
from gateway.daemon.network.listener import Answerer, Listener
from gateway.daemon.network.strangers import Strangers
from gateway.daemon.network.stream import Surroundings, Traffic
from gateway.daemon.network.turns import Turns
from gateway.daemon.network.udp import UdpPorts
from gateway.settings.links import Address, Bearer, Dial, Listen


class Bearers:
    def __init__(
        self,
        bearers: Mapping[str, Sequence[Bearer]],
        loop: AbstractEventLoop,
        traffic: Traffic,
        strangers: Strangers,
    ) -> None:
        self._bearers = bearers
        self._around = Surroundings(loop, traffic, strangers, Turns(loop))
        self._udp = UdpPorts(self._around)
        self._streams: dict[tuple[str, int], Answerer | Dialler] = {}
        self._listeners: list[Listener] = []

    @property
    def admitting(self) -> bool:
        """Whether a caller waits for its turn, which no descriptor shows."""
        return self._around.turns.waiting

    def closing(self, name: str, bearer: int) -> bool:
        stream = self._streams.get((name, bearer))
        return stream is not None and stream.closing

    def bind(self) -> None:
        """Take the addresses, but hear nothing yet. Raises `StartError`."""
        self._udp.bind(self._bearers)
        sharing: dict[Address, list[Answerer]] = defaultdict(list)
        for name, bearers in self._bearers.items():
            for number, each in enumerate(bearers):
                if isinstance(each, Dial):
                    self._streams[name, number] = Dialler(name, number, each, self._around)
                elif isinstance(each, Listen):
                    answerer = Answerer(name, number, each, self._around)
                    self._streams[name, number] = answerer
                    sharing[each.local].append(answerer)
        for local, answerers in sharing.items():
            self._listeners.append(Listener(local, answerers, self._around))

    def start(self) -> None:
        for each in self._udp, *self._listeners, *self._streams.values():
            if not isinstance(each, Answerer):
                each.start()

    def send(self, name: str, bearer: int, data: bytes) -> None:
        if stream := self._streams.get((name, bearer)):
            stream.send(data)
        else:
            self._udp.send(name, bearer, data)

    def hang_up(self, name: str, bearer: int) -> None:
        self._streams[name, bearer].hang_up()

    def close(self) -> None:
        for each in self._udp, *self._listeners, *self._streams.values():
            each.close()
