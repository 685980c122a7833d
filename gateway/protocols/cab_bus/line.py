"""A station's side of the pair: it numbers frames, fills a slot, and collects what happened."""

from collections import Counter, deque
from collections.abc import Callable, Iterable

from gateway.frozen import frozen
from gateway.protocols.cab_bus.frames import MAX_PAYLOAD, BusFrame, Kind, Record, Role, pack
from gateway.protocols.cab_bus.settings import BusSettings

KEPT_FRAMES = 64
"""Sent frames whose echo is still recognised: those of several full slots."""


@frozen
class Write:
    """Bytes to put on the pair at once."""

    data: bytes


@frozen
class Connected:
    peer: Role


@frozen
class Disconnected:
    cause: str
    unsent: tuple[Record, ...]
    """What was still queued. It is not kept, since it would be stale when it was sent."""


@frozen
class Received:
    records: list[Record]


@frozen
class Missed:
    """The peer's numbering shows a gap. The bus repeats nothing."""

    frames: int


@frozen
class Duty:
    """An ATP has become master or, if not `active`, a station has found its twin at work."""

    active: bool


@frozen
class Double:
    """Another station sends under this one's address."""


News = Connected | Disconnected | Received | Missed | Duty | Double
BusEvent = Write | News


class Line:
    def __init__(self, settings: BusSettings, status: Callable[[], Iterable[Record]]) -> None:
        self.settings = settings
        self.peer: Role | None = None
        self.last_mmi: Role | None = None
        """The one last heard, which outlasts a stall and the loss of the adapter."""
        self.sent: deque[BusFrame] = deque(maxlen=KEPT_FRAMES)
        self.queue: deque[Record] = deque()
        self.events: list[BusEvent] = []
        self.counters: Counter[str] = Counter()
        self._status = status
        self._sequence = 0

    def connect(self, peer: Role) -> None:
        self.peer = peer
        self.events.append(Connected(peer))

    def disconnect(self, cause: str) -> None:
        if self.peer is not None:
            self.events.append(Disconnected(cause, tuple(self.queue)))
            self.peer = None
            self.queue.clear()

    def send(self, kind: Kind, destination: Role) -> None:
        self.events.append(Write(self._frame(kind, destination)))

    def fill_slot(self, destination: Role, time_left: int) -> None:
        """Send the status, then as much of the queue as is off the wire in time."""
        room = self.settings.bytes_in(time_left)
        if room < self.settings.empty_frame:
            self.counters["skipped_slots"] += 1
            return
        self.counters["used_slots"] += 1
        slot = Slot(self.settings, room)
        if all(map(slot.add, self._status())):
            while self.queue and slot.add(self.queue[0]):
                self.queue.popleft()
        # An MMI's DATA is its only sign of life; an ATP has its BP.
        if slot.payloads[0] or not self.settings.role.is_atp:
            frames = (self._frame(Kind.DATA, destination, each) for each in slot.payloads)
            self.events.append(Write(b"".join(frames)))

    def _frame(self, kind: Kind, destination: Role, payload: bytes = b"") -> bytes:
        self._sequence = (self._sequence + 1) % 256
        self.sent.append(frame := BusFrame(kind, destination, self.settings.role, payload))
        return self.settings.envelope.wrap(self._sequence, frame.encode())


class Slot:
    """Records packed into the payloads of DATA frames that take up at most `room` bytes."""

    def __init__(self, settings: BusSettings, room: int) -> None:
        self.payloads = [b""]
        self._empty_frame = settings.empty_frame
        self._room = room - settings.empty_frame

    def add(self, record: Record) -> bool:
        new_frame = len(self.payloads[-1]) + record.size > MAX_PAYLOAD
        cost = record.size + new_frame * self._empty_frame
        if cost > self._room:
            return False
        self._room -= cost
        if new_frame:
            self.payloads.append(b"")
        self.payloads[-1] += pack([record])
        return True
