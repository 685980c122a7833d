"""A station that the rig plays: it says what it is told to, and keeps what it hears."""

from collections import deque
from collections.abc import Iterator

from gateway.protocols.cab_bus import line, records
from gateway.protocols.cab_bus.frames import Record
from gateway.protocols.cab_bus.records import ButtonState, State
from gateway.protocols.cab_bus.settings import BusSettings
from gateway.protocols.cab_bus.station import Station

MAX_RECORDS = 10_000


class Player:
    def __init__(self, settings: BusSettings) -> None:
        self.station = Station(settings, self._status)
        self.heard: dict[str, State] = {}
        """The last word on each signal, point or button, by name, during this connection."""
        self.records: deque[Record] = deque(maxlen=MAX_RECORDS)
        """Those of the peer's local programs."""
        self._told: dict[str, State] = {}
        self._pressed: set[str] = set()  # since the last slot, so that a short press is not lost

    @property
    def connected(self) -> bool:
        return self.station.peer is not None

    def tell(self, state: State) -> None:
        """Send this in every slot from now on, in place of the last word on the same name."""
        self._told[state.name] = state
        if isinstance(state, ButtonState) and state.pressed and self.connected:
            self._pressed.add(state.name)

    def drain(self) -> list[bytes]:
        """Take note of what has happened, and return what goes onto the pair."""
        writes = []
        for event in self.station.drain():
            match event:
                case line.Write(data):
                    writes.append(data)
                case line.Received(received):
                    for record in received:
                        self._receive(record)
                case line.Disconnected():
                    self.heard.clear()
                    self._pressed.clear()
        return writes

    def _receive(self, record: Record) -> None:
        if state := records.decode(record):
            self.heard[state.name] = state
        else:
            self.records.append(record)

    def _status(self) -> Iterator[Record]:
        for name, state in self._told.items():
            yield records.encode(ButtonState(name, True) if name in self._pressed else state)
            self._pressed.discard(name)
