"""The cabinet's station on the cab bus: what it sends there, and what it has heard."""

from collections import deque
from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict
from typing import assert_never

from gateway.cabinet.cab.status import point_state, signal_state
from gateway.cabinet.controller import Controller
from gateway.cabinet.effects import BusNews, BusWrite, Reading
from gateway.cabinet.outbox import Outbox
from gateway.elements.debounce import Debouncer
from gateway.protocols.cab_bus import atp, line, mmi, records
from gateway.protocols.cab_bus.buttons import Buttons
from gateway.protocols.cab_bus.frames import Record
from gateway.protocols.cab_bus.records import ButtonState, State
from gateway.protocols.cab_bus.settings import CYCLE, SLOT
from gateway.protocols.cab_bus.station import Station
from gateway.settings.cabinet import CAB_BUS, CabSettings
from gateway.times import MS, earliest

FRESH = 3 * CYCLE + SLOT
"""How long a value lasts that the peer, though still connected, no longer repeats."""
MAX_HEARD = 1024
BUTTON_DEBOUNCE = 20 * MS
_UNSERVED = ("off", atp.State.SEARCHING.value, mmi.State.WAITING.value)


class Cab:
    """`press` hears of each change in the buttons of the connected MMI."""

    def __init__(
        self,
        settings: CabSettings,
        controllers: Mapping[str, Controller],
        outbox: Outbox,
        press: Callable[[str, bool | None, int], None],
    ) -> None:
        self.settings = settings
        self.station = Station(settings.bus, self._status)
        self.readings: dict[State, Reading] = {}
        """The last word on each thing that a peer has told of, keyed by its unknown state."""
        self.debouncer = Debouncer(settings.buttons, BUTTON_DEBOUNCE, 0)
        self._controllers = controllers
        self._outbox = outbox
        self._press = press
        self._stale_at: dict[State, int] = {}  # soonest first
        self._buttons = Buttons(settings.buttons)
        self._news: deque[line.News] = deque()

    @property
    def wake(self) -> int | None:
        stale_at = next(iter(self._stale_at.values()), None)
        return earliest(self.station.wake, self.debouncer.wake, stale_at)

    @property
    def next_frame(self) -> int | None:
        """Only while connected: any other station must hear what has come before it speaks."""
        return self.station.wake if self.station.peer else None

    def port_opened(self, now: int) -> None:
        self._outbox.clear(CAB_BUS, "port")
        self._outbox.note(CAB_BUS, f"{self.settings.bus.role} is listening")
        self.station.start(now)

    def port_lost(self, cause: str) -> None:
        self._outbox.alarm(CAB_BUS, "port", f"adapter lost: {cause}")
        self.station.stop("the adapter is lost")

    def settle(self, now: int, *, makes: bool = True) -> None:
        if self.debouncer.settle(now, makes=makes):
            for name, made in self.debouncer.contacts.items():
                self._buttons.sense(name, made, connected=self.station.peer is not None)

    def tick(self, now: int) -> None:
        self.settle(now)
        self.station.tick(now)

    def speak(self, now: int) -> None:
        """Send what is due, and touch no element. All else waits for `update`."""
        self.station.tick(now)
        self._pass_frames()

    def update(self, now: int) -> None:
        """Act on what the station has to say."""
        self._pass_frames()
        while self._news:
            match event := self._news.popleft():
                case line.Received(received):
                    for record in received:
                        self._receive(record, now)
                case line.Connected(peer):
                    self._outbox.clear(CAB_BUS, "connection")
                    self._outbox.clear(CAB_BUS, "address")
                    self._outbox.note(CAB_BUS, f"connected to {peer}")
                    self._outbox.put(BusNews(event))
                case line.Disconnected(cause):
                    self._outbox.alarm(CAB_BUS, "connection", f"{cause}; its data is stale")
                    self._outbox.put(BusNews(event))
                    self._stale_at = dict.fromkeys(self._stale_at, now)
                    self._buttons.forget_changes()
                case line.Missed():
                    self._outbox.put(BusNews(event))
                case line.Duty(active):
                    self._take_duty(active=active)
                case line.Double():
                    role = self.settings.bus.role
                    self._outbox.alarm(CAB_BUS, "address", f"another station is {role} too")
                case _:
                    assert_never(event)
        while self._stale_at and next(iter(self._stale_at.values())) <= now:
            unknown = next(iter(self._stale_at))
            del self._stale_at[unknown]
            self._read(unknown, Reading(unknown, stale=True), now)

    def view(self) -> dict[str, object]:
        station = self.station
        return {
            "role": str(station.settings.role),
            "ok": station.state not in _UNSERVED,
            "state": station.state,
            "peer": station.peer and str(station.peer),
            "counters": dict(station.counters),
            "heard": [
                {**asdict(each.state), "stale": each.stale} for each in self.readings.values()
            ],
        }

    def _pass_frames(self) -> None:
        for event in self.station.drain():
            if isinstance(event, line.Write):
                self._outbox.put(BusWrite(event.data))
            else:
                self._news.append(event)

    def _take_duty(self, *, active: bool) -> None:
        role = self.settings.bus.role
        self._outbox.clear(CAB_BUS, "address")
        if active:
            self._outbox.note(CAB_BUS, f"{role} is master, and searches for an MMI")
        else:
            self._outbox.clear(CAB_BUS, "connection")
            self._outbox.note(CAB_BUS, f"{role} stands by for {role.twin}")

    def _receive(self, record: Record, now: int) -> None:
        if record.tag in records.LOCAL_TAGS:
            self._outbox.put(BusNews(record))
        elif state := records.decode(record):
            unknown = type(state)(state.name)
            known = unknown in self.readings
            if not known and len(self.readings) == MAX_HEARD - 1:
                full = f"{MAX_HEARD} names have been heard: new ones are ignored until a restart"
                self._outbox.note(CAB_BUS, full)
            if known or len(self.readings) < MAX_HEARD:
                self._stale_at.pop(unknown, None)
                self._stale_at[unknown] = now + FRESH
                self._read(unknown, Reading(state), now)

    def _read(self, unknown: State, reading: Reading, now: int) -> None:
        if self.readings.get(unknown) != reading:
            self.readings[unknown] = reading
            self._outbox.put(BusNews(reading))
            if isinstance(reading.state, ButtonState):
                self._press(reading.state.name, reading.state.pressed, now)

    def _status(self) -> Iterator[Record]:
        for name, speeds in self.settings.signals.items():
            yield records.encode(signal_state(self._controllers[name], speeds))
        for name in self.settings.points:
            yield records.encode(point_state(self._controllers[name]))
        yield from self._buttons.records()
