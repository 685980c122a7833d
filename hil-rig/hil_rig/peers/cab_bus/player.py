"""A station that the rig plays: it says what it is told to, and keeps what it hears."""

from collections.abc import Iterator

from gateway.protocols.cab_bus import BusSettings, Buttons, Record, Station, line, records
from gateway.protocols.cab_bus.records import ButtonState, State


class Player:
    def __init__(self, settings: BusSettings) -> None:
        self.station = Station(settings, self._status)
        self.heard: dict[str, State] = {}
        """The last word on each signal, point or button, by name, during this connection."""
        self._told: dict[str, State] = {}
        self._buttons = Buttons()

    @property
    def connected(self) -> bool:
        return self.station.peer is not None

    def tell(self, state: State) -> None:
        """Send this in every slot from now on, in place of the last word on the same name."""
        if isinstance(state, ButtonState):
            self._buttons.sense(state.name, state.pressed, connected=self.connected)
        else:
            self._told[state.name] = state

    def drain(self) -> list[bytes]:
        """Take note of what has happened, and return what goes onto the pair."""
        writes = []
        for event in self.station.drain():
            match event:
                case line.Write(data):
                    writes.append(data)
                case line.Received(received):
                    for state in map(records.decode, received):
                        if state:
                            self.heard[state.name] = state
                case line.Disconnected():
                    self.heard.clear()
                    self._buttons.forget_changes()
        return writes

    def _status(self) -> Iterator[Record]:
        yield from map(records.encode, self._told.values())
        yield from self._buttons.records()
