"""What lies between a simulated gateway and its peers and devices, and keeps what is unread."""

from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from random import Random

from gateway.cabinet.effects import Send
from gateway.settings.links import Bearer, Listen, UdpBearer
from gateway.times import MS
from hil_rig.bench.harness import Closed, Heard, Opened

LATENCY = 1 * MS
"""Of whatever is on its way to the cabinet, so that every exchange takes time."""

Traffic = Send | Opened | Closed
Read = Callable[[], None]


@dataclass(eq=False, slots=True)
class _Connection:
    announced: bool = False
    """Whether the peer knows that it has been made."""
    closed: bool = False
    """By the peer."""


class Kernel:
    """A `Backlog`. It works on while the gateway is stalled, as an operating system does."""

    def __init__(
        self,
        bearers: Mapping[str, tuple[Bearer, ...]],
        serve: Callable[[Traffic], None],
        hear: Callable[[Heard], None],
        seed: int,
    ) -> None:
        self._streams = {
            (name, number): each
            for name, its_own in bearers.items()
            for number, each in enumerate(its_own)
            if not isinstance(each, UdpBearer)
        }
        self._serve = serve
        self._hear = hear
        self._random = Random(f"{seed} kernel")
        self._in_flight: deque[tuple[int, Traffic | Read]] = deque()
        self._waiting: dict[object, deque[Read]] = {}
        # After a stall the gateway may still be reading a connection that the peer has replaced.
        self._peers: dict[tuple[str, int], _Connection] = {}
        self._carriers: dict[tuple[str, int], _Connection] = {}

    @property
    def wake(self) -> int | None:
        return self._in_flight[0][0] if self._in_flight else None

    def unread(self) -> bool:
        return bool(self._waiting)

    def closing(self, link: str, bearer: int) -> bool:
        carrier = self._carriers.get((link, bearer))
        return carrier is not None and carrier.closed

    def post(self, event: Traffic | Read, now: int) -> None:
        self._in_flight.append((now + LATENCY, event))

    def keep(self, source: object, read: Read) -> None:
        self._waiting.setdefault(source, deque()).append(read)

    def advance(self, now: int) -> None:
        while self._in_flight and self._in_flight[0][0] <= now:
            event = self._in_flight.popleft()[1]
            if isinstance(event, Send | Opened | Closed):
                self._arrive(event)
            else:
                self.keep(None, event)

    def read(self, *, shuffled: bool) -> None:
        """One pass of the event loop. Each source keeps its order, but any may come first."""
        sources = list(self._waiting)
        if shuffled:
            self._random.shuffle(sources)
        for source in sources:
            while reads := self._waiting.get(source):
                if len(reads) == 1:
                    del self._waiting[source]
                reads.popleft()()

    def send(self, effect: Send) -> None:
        bearer = effect.link, effect.bearer
        if self._carriers.get(bearer) is self._peers.get(bearer):
            self._hear(effect)

    def hang_up(self, link: str, number: int) -> None:
        carrier = self._carriers.pop((link, number), None)
        if carrier and carrier is self._peers[link, number]:
            self._hear(Closed(link, number))

    def reset(self) -> set[tuple[str, int]]:
        """The gateway's process has ended. Returns the bearers whose connections end with it."""
        ended = [bearer for bearer, x in self._peers.items() if x.announced and not x.closed]
        for bearer in ended:
            self._hear(Closed(*bearer))
        for each in self._in_flight, self._waiting, self._peers, self._carriers:
            each.clear()
        return set(ended)

    def _arrive(self, event: Traffic) -> None:
        bearer = event.link, event.bearer
        if (stream := self._streams.get(bearer)) is None:
            self.keep(bearer, lambda: self._serve(event))
            return
        if isinstance(event, Opened):
            self._peers[bearer] = _Connection()
            # To dial, or to shake hands, takes the gateway itself.
            if isinstance(stream, Listen) and not stream.tls:
                self._announce(self._peers[bearer], event)
        if connection := self._peers.get(bearer):
            connection.closed |= isinstance(event, Closed)
            self.keep(bearer, lambda: self._read_stream(connection, event))

    def _read_stream(self, connection: _Connection, event: Traffic) -> None:
        bearer = event.link, event.bearer
        if isinstance(event, Opened) and (connection.announced or not connection.closed):
            self._announce(connection, event)
            self._carriers[bearer] = connection
        if self._carriers.get(bearer) is connection:
            if isinstance(event, Closed):
                del self._carriers[bearer]
            self._serve(event)

    def _announce(self, connection: _Connection, event: Opened) -> None:
        if not connection.announced:
            connection.announced = True
            self._hear(event)
