"""One station of the cab bus, in any role: bytes and time in, bytes and events out."""

from collections.abc import Callable, Iterable

from gateway.protocols.cab_bus.atp import Atp
from gateway.protocols.cab_bus.frames import Kind, Record, Role, decode, unpack
from gateway.protocols.cab_bus.line import BusEvent, Double, Line, Missed, Received
from gateway.protocols.cab_bus.mmi import Mmi
from gateway.protocols.cab_bus.settings import BusSettings
from gateway.protocols.envelope import Frame, Framer
from gateway.times import MS, due, spoken

MAX_QUEUE = 256
STALL = 250 * MS
"""A station that is this late starts afresh: the standby ATP may have taken over meanwhile."""


class Refused(Exception):
    """A record was not queued. The text says why."""


class Station:
    """`status` gives the records that are sent in every slot. Collect events with `drain`."""

    def __init__(self, settings: BusSettings, status: Callable[[], Iterable[Record]]) -> None:
        self.settings = settings
        self._line = Line(settings, status)
        self.counters = self._line.counters
        self._framer = Framer(settings.envelope)
        self._machine: Atp | Mmi | None = None
        self._sequences: dict[Role, int] = {}

    @property
    def state(self) -> str:
        return self._machine.state.value if self._machine else "off"

    @property
    def peer(self) -> Role | None:
        return self._line.peer

    @property
    def wake(self) -> int | None:
        return self._machine.wake if self._machine else None

    def start(self, now: int) -> None:
        self._framer = Framer(self.settings.envelope)
        self._machine = Atp(self._line, now) if self.settings.role.is_atp else Mmi(self._line)

    def stop(self, cause: str) -> None:
        self._machine = None
        self._line.disconnect(cause)

    def offer(self, record: Record) -> None:
        """Queue a record for the peer, or raise `Refused`."""
        if len(record.value) > (longest := self.settings.longest_value):
            raise Refused(f"a value of {len(record.value)} bytes is over the limit of {longest}")
        if self.peer is None:
            raise Refused(f"the station is not connected: it is {self.state}")
        if len(self._line.queue) >= MAX_QUEUE:
            raise Refused(f"the queue is full, with {MAX_QUEUE} records")
        if any(isinstance(x, Frame) for x in Framer(self.settings.envelope).feed(record.value)):
            raise Refused("the value holds a whole bus frame, which a receiver would take for one")
        self._line.queue.append(record)

    def receive(self, data: bytes, now: int) -> None:
        if self._stalled(now) or self._machine is None:
            return
        for found in self._framer.feed(data):
            if isinstance(found, Frame):
                self._hear(self._machine, found, now)
            else:
                self.counters["stray_bytes"] += len(found.data)
        # Only now, so that no answer goes to a frame which a later one has overtaken.
        self.tick(now)

    def tick(self, now: int) -> None:
        self._stalled(now)
        while self._machine and due(self._machine.wake, now):
            self._machine.tick(now)

    def drain(self) -> list[BusEvent]:
        events, self._line.events = self._line.events, []
        return events

    def _stalled(self, now: int) -> bool:
        if (wake := self.wake) is None or now - wake <= STALL:
            return False
        self.stop(f"this station was held up for {spoken((now - wake) // MS * MS)}")
        self.start(now)
        return True

    def _give_way(self, now: int) -> None:
        self._line.events.append(Double())
        if self.settings.role.is_atp:
            # Or the MMI would show the values of two cabinets by turns, as if they were one's.
            self.stop("another station has this one's address")
            self._machine = Atp(self._line, now)

    def _hear(self, machine: Atp | Mmi, found: Frame, now: int) -> None:
        try:
            frame = decode(found.body)
            mine = frame.source is self.peer and frame.destination is self.settings.role
            records = unpack(frame.payload) if mine else []
        except ValueError:
            self.counters["malformed_frames"] += 1
            return
        if frame.source is self.settings.role:
            if frame not in self._line.sent:  # else it is the adapter's echo
                self._give_way(now)
            return
        missed = (found.sequence - self._sequences.get(frame.source, 0) - 1) % 256
        self._sequences[frame.source] = found.sequence
        self.counters["heard_frames"] += mine
        if mine and missed and frame.kind in (Kind.BP, Kind.DATA):
            self.counters["missed_frames"] += missed
            self._line.events.append(Missed(missed))
        machine.hear(frame, now)
        if records:
            self._line.events.append(Received(records))
