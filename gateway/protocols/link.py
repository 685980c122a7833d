"""What every link to an interlocking offers, whichever protocol carries the telegrams."""

from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple, Protocol

from gateway.frozen import frozen


@frozen
class Transmit:
    """Bytes for one of the link's bearers, which count from 0."""

    bearer: int
    data: bytes


@frozen
class Close:
    """End a bearer's connection, after what has been transmitted. No `closed` follows."""

    bearer: int


@frozen
class Delivered:
    """A message from the peer: checked, in order, and given once."""

    message: bytes


@frozen
class Up:
    """Messages may now be sent."""


@frozen
class Down:
    """The connection that was `Up` is gone, and with it whatever was still unsent."""

    cause: str


@frozen
class Notice:
    """Something that a maintainer should read, though the link is as it was."""

    text: str


LinkEvent = Transmit | Close | Delivered | Up | Down | Notice


class News(NamedTuple):
    """What a link that has to make a message wait needs to know of it."""

    element: str = ""
    urgent: bool = False
    """Until it arrives, the peer believes something that is no longer so."""
    topic: Hashable = None
    """The same for all the reports of one state, such as a section's occupancy."""
    proof: bool = False
    """It need not be sent once it has ceased to be true, as a vacancy has when a train enters."""
    completes: bool = False
    """It ends a start-up. The peer believes nothing of the element until it arrives."""


ROUTINE = News()

Watch = Callable[[bytes], bool]
"""Is given a connection's bytes in turn, and says when they have made a sound frame."""

_MAX_TOPICS = 32


class Notices:
    """A peer that keeps trying must not fill the log with one complaint."""

    def __init__(self, emit: Callable[[Notice], None]) -> None:
        self._emit = emit
        self._topics: set[Hashable] = set()

    def once(self, text: str, topic: Hashable = None) -> None:
        topic = topic or text
        if topic not in self._topics and len(self._topics) < _MAX_TOPICS:
            self._topics.add(topic)
            self._emit(Notice(text))

    def forget(self) -> None:
        self._topics.clear()


class Session:
    """A link with no handshake. The end that `dials` is up at once, the other at a sound frame."""

    def __init__(self, counters: Iterable[str], *, dials: bool) -> None:
        self._dials = dials
        self._events: list[LinkEvent] = []
        self._notices = Notices(self._events.append)
        self._totals = dict.fromkeys(counters, 0)
        self._running = self._up = self._caller_knows_up = False

    def start(self, now: int) -> None:
        self._running = True

    def drain(self) -> list[LinkEvent]:
        events = self._events.copy()
        self._events.clear()
        self._caller_knows_up = self._up
        return events

    def counters(self) -> dict[str, int]:
        return self._totals.copy()

    def _come_up(self) -> None:
        self._up = True
        self._totals["connections"] += 1
        self._notices.forget()
        self._events.append(Up())

    def _go_down(self, cause: str) -> None:
        if self._up:
            self._events.append(Down(cause))
        self._up = self._caller_knows_up = False


class Ends(Protocol):
    """One side of some bearers. Datagram bearers are never `opened` or `closed`."""

    def opened(self, bearer: int, now: int) -> None:
        """The bearer has a new connection."""

    def receive(self, bearer: int, data: bytes, now: int) -> None:
        """A datagram, or any piece of a stream."""

    def closed(self, bearer: int, cause: str, now: int) -> None: ...


class Link(Ends, Protocol):
    """A link keeps trying to connect from `start` until `stop`.

    No call raises because of what a peer sent. What a call causes is collected with `drain`.
    """

    @property
    def wake(self) -> int | None:
        """When `tick` is next due."""

    def start(self, now: int) -> None: ...

    def send(self, message: bytes, now: int, news: News = ROUTINE) -> None:
        """Queue a message. It is discarded if the link is down; a full queue takes it down."""

    def tick(self, now: int) -> None: ...

    def drop(self, cause: str, now: int) -> None:
        """Close the present connection, and go on to make a new one."""

    def stop(self, now: int) -> None: ...

    def drain(self) -> list[LinkEvent]:
        """What has happened since the last call, in order."""

    def lost_bearers(self) -> list[int]:
        """Those that have failed while another carries the link."""

    def counters(self) -> dict[str, int]:
        """Diagnostic totals since `start`, by name."""
