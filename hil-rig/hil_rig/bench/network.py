"""What lies between the gateway and its peers: a path for each bearer, with its faults."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from random import Random
from typing import Protocol

from gateway.cabinet.effects import Send
from gateway.protocols.link import Close, Ends, Transmit
from gateway.settings.cabinet import CabinetSettings
from gateway.settings.links import DEAD_CABLE, REDIAL, UdpBearer
from gateway.times import MS, due, earliest
from hil_rig.bench.harness import Closed, Harness, Opened
from hil_rig.bench.terms import pick

RETRANSMISSION = 200 * MS
"""After which TCP first repeats a lost segment. Each further repeat takes twice as long."""


class Peer(Ends, Protocol):
    """Whoever is at the far end of some bearers. It does no I/O."""

    @property
    def wake(self) -> int | None: ...

    def start(self, now: int) -> None: ...

    def tick(self, now: int) -> None: ...

    def drain(self) -> Sequence[Transmit | Close]: ...


Passing = Transmit | Close | Send | Closed
"""The first two go to the gateway, the others come from it."""


@dataclass(slots=True)
class _Path:
    name: str
    number: int
    peer: Peer
    stream: bool
    offer_at: int | None
    """When the far end next dials or listens; None while it does so, or is connected."""
    connected: bool = False
    """As the peer sees it."""
    cut_at: int | None = None
    delay: int = 0
    loss: float = 0
    under_way: deque[tuple[int, Passing | None]] = field(default_factory=deque)
    """With None, TCP gives the connection up."""

    @property
    def wake(self) -> int | None:
        if self.cut_at is not None:
            return self.cut_at + DEAD_CABLE if self.connected or self.under_way else None
        return earliest(self.offer_at, self.under_way[0][0] if self.under_way else None)


class Network:
    """A cut loses datagrams. A stream it holds up, as TCP does, until TCP would give up.

    A fault is on one bearer of a link, counted from 0, or else on all, and acts both ways.
    """

    def __init__(self, settings: CabinetSettings, harness: Harness, seed: int) -> None:
        self.tap: Callable[[str, Transmit | Send], bytes] = lambda _, passing: passing.data
        """Sees all that is sent either way, and gives what is to arrive in its place."""
        self.upset: set[str] = set()
        """The links that have been cut, hung up or delayed."""
        self._bearers = settings.bearers
        self._repeating = {name for name, x in settings.links.items() if x.protocol.kind == "ktcs"}
        self._random = Random(f"{seed} network")
        self._harness = harness
        self._peers: dict[str, Peer] = {}
        self._paths: dict[str, list[_Path]] = {}
        self._all: list[_Path] = []

    @property
    def wake(self) -> int | None:
        return earliest(*[x.wake for x in self._peers.values()], *[x.wake for x in self._all])

    def attach(self, name: str, peer: Peer) -> None:
        streams = [not isinstance(x, UdpBearer) for x in self._bearers[name]]
        self._peers[name] = peer
        self._paths[name] = [
            _Path(name, number, peer, stream, 0 if stream else None)
            for number, stream in enumerate(streams)
        ]
        self._all += self._paths[name]

    def start(self) -> None:
        for peer in self._peers.values():
            peer.start(self._harness.now)

    def cut(self, name: str, bearer: int | None = None) -> None:
        self.upset.add(name)
        for path in self._chosen(name, bearer):
            if path.cut_at is None:
                path.cut_at = self._harness.now
            if not path.stream:
                path.under_way.clear()
            elif not path.connected and not path.under_way:
                self._withdraw(path)

    def restore(self, name: str, bearer: int | None = None) -> None:
        for path in self._chosen(name, bearer):
            path.cut_at = None

    def hang_up(self, name: str, bearer: int | None = None) -> None:
        """Close the TCP connections, which are then redialled. What is under way is lost."""
        self.upset.add(name)
        for path in self._chosen(name, bearer):
            if path.stream:
                self._disconnect(path, "the bench hung up")
            else:
                path.under_way.clear()

    def delay(self, name: str, delay: int, bearer: int | None = None) -> None:
        """Hold what is sent from now on, in order. 0 ends it."""
        self.upset.add(name)
        for path in self._chosen(name, bearer):
            path.delay = delay

    def lose(self, name: str, share: float, bearer: int | None = None) -> None:
        """Of what is sent from now on. 0 ends it."""
        for path in self._chosen(name, bearer):
            path.loss = share

    def lag(self, name: str) -> int | None:
        """The longest delay on a link, with what is under way. None while it is cut or lossy."""
        paths, now = self._paths[name], self._harness.now
        if any(path.cut_at is not None or path.loss for path in paths):
            return None
        under_way = (at - now for path in paths for at, _ in path.under_way)
        return max([*under_way, *(path.delay for path in paths)])

    def hear(self, event: Send | Opened | Closed) -> None:
        path = self._paths[event.link][event.bearer]
        if not isinstance(event, Opened):
            self._put(path, event)
        elif path.offer_at is None:
            path.connected = True
            path.peer.opened(path.number, self._harness.now)
        self._carry(path)

    def advance(self) -> None:
        now = self._harness.now
        for path in self._all:
            if path.under_way or path.offer_at is not None or path.cut_at is not None:
                self._carry(path)
        for peer in self._peers.values():
            if due(peer.wake, now):
                peer.tick(now)
        self.transmit()

    def transmit(self) -> None:
        for name, peer in self._peers.items():
            for event in peer.drain():
                path = self._paths[name][event.bearer]
                if path.connected or not path.stream:
                    path.connected = path.connected and not isinstance(event, Close)
                    self._put(path, event)
                    self._carry(path)

    def _chosen(self, name: str, bearer: int | None) -> list[_Path]:
        paths = pick("link", name, self._paths)
        if bearer is not None and bearer not in range(len(paths)):
            raise ValueError(f"link {name} has no channel {bearer}; they count from 0")
        return [path for path in paths if bearer in (None, path.number)]

    def _put(self, path: _Path, event: Passing) -> None:
        if isinstance(event, Transmit | Send):
            if not (data := self.tap(path.name, event)):
                return
            if data is not event.data:
                event = replace(event, data=data)
        if path.offer_at is None and (path.stream or path.cut_at is None):
            self._launch(path, event)

    def _launch(self, path: _Path, event: Passing) -> None:
        """A datagram can be lost, and so can a ktcs frame, as in a converter to a serial line."""
        now, delay, pause = self._harness.now, path.delay, RETRANSMISSION
        framed = path.name in self._repeating and isinstance(event, Transmit | Send)
        while path.loss and (delay <= DEAD_CABLE or not path.stream):
            if self._random.random() >= path.loss:
                break
            if framed or not path.stream:
                return
            delay, pause = delay + pause, 2 * pause
        if path.stream and delay > DEAD_CABLE:
            path.under_way.append((now + DEAD_CABLE, None))
        else:
            path.under_way.append((now + delay, event))

    def _carry(self, path: _Path) -> None:
        now = self._harness.now
        if path.cut_at is not None:
            if due(path.wake, now):
                self._disconnect(path, "the cable is cut")
            return
        if due(path.offer_at, now):
            path.offer_at = None
            self._harness.offer(path.name, path.number)
        while path.under_way and path.under_way[0][0] <= now:
            match path.under_way.popleft()[1]:
                case Transmit(number, data):
                    self._harness.send(path.name, number, data)
                case Send(_, number, data) if path.connected or not path.stream:
                    path.peer.receive(number, data, now)
                case Close() | Closed():
                    self._disconnect(path, "the gateway closed the connection")
                case None:
                    self._disconnect(path, "TCP has timed out")

    def _disconnect(self, path: _Path, cause: str) -> None:
        self._withdraw(path)
        if path.connected:
            path.connected = False
            path.peer.closed(path.number, cause, self._harness.now)

    def _withdraw(self, path: _Path) -> None:
        path.under_way.clear()
        path.offer_at = self._harness.now + REDIAL
        self._harness.withdraw(path.name, path.number)
