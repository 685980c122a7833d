"""The bench's interlocking: one link, and a PDI connection on it for each element. No I/O."""

from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from enum import Enum
from typing import NamedTuple, TypeVar

from gateway.protocols.link import Close, Delivered, Down, Link, Notice, Transmit, Up
from gateway.protocols.sci.codec import Telegram, TelegramError, decode, identifier, sender_of
from gateway.protocols.sci.dialects import Dialect
from gateway.protocols.sci.messages import Message, OfPart
from gateway.times import earliest
from hil_rig.peers.interlocking_pdi import Element, InterlockingPdi, State, Trigger

HISTORY_LENGTH = 10_000

M = TypeVar("M", bound=Message)


class Direction(Enum):
    SENT = "sent"
    RECEIVED = "received"


class Record(NamedTuple):
    time: int
    direction: Direction
    telegram: Telegram


class Interlocking:
    """`history` has the well-formed telegrams; `notices` has (time, text) of what went wrong."""

    def __init__(
        self, name: str, link: Link, dialect: Dialect, elements: Iterable[Element]
    ) -> None:
        self.history: deque[Record] = deque(maxlen=HISTORY_LENGTH)
        self.notices: deque[tuple[int, str]] = deque(maxlen=HISTORY_LENGTH)
        self.recorded = 0
        """How many telegrams `history` has ever had."""
        self.on_telegram: Callable[[], None] = lambda: None
        """Called when one has been received and acted on."""
        self.taps: list[Callable[[Direction, bytes], None]] = []
        """Each is shown every telegram, before it is decoded."""
        self.link_losses = 0
        self._link = link
        self._dialect = dialect
        self._pdis: dict[bytes, InterlockingPdi] = {}
        self._parts: dict[bytes, InterlockingPdi] = {}
        for element in elements:
            pdi = self._pdis[identifier(element.name)] = InterlockingPdi(name, element, dialect)
            self._parts.update(dict.fromkeys(map(identifier, element.parts), pdi))
        self._transmits: list[Transmit | Close] = []

    @property
    def wake(self) -> int | None:
        return earliest(self._link.wake, *[pdi.wake for pdi in self._pdis.values()])

    def start(self, now: int) -> None:
        self._fire_all(Trigger.ENABLE, now)
        self._link.start(now)
        self._settle(now)

    def stop(self, now: int) -> None:
        self._link.stop(now)
        self._settle(now)

    def opened(self, bearer: int, now: int) -> None:
        self._link.opened(bearer, now)
        self._settle(now)

    def closed(self, bearer: int, cause: str, now: int) -> None:
        self._link.closed(bearer, cause, now)
        self._settle(now)

    def receive(self, bearer: int, data: bytes, now: int) -> None:
        self._link.receive(bearer, data, now)
        self._settle(now)

    def tick(self, now: int) -> None:
        self._link.tick(now)
        self._settle(now)
        for pdi in self._pdis.values():
            pdi.tick(now)
        self._settle(now)

    def drain(self) -> list[Transmit | Close]:
        transmits, self._transmits = self._transmits, []
        return transmits

    def command(self, element: str, message: Message, now: int) -> None:
        """As a real interlocking, only when established. `send_raw` breaks the rules."""
        if not self.established(element):
            raise ValueError(f"cannot command {element}: its PDI connection is not established")
        said = OfPart(element, message) if identifier(element) in self._parts else message
        self.send_raw(self._pdi(element).endpoint.write(said), now)

    def send_raw(self, data: bytes, now: int) -> None:
        self._send(data, now)
        self._settle(now)

    def release_for_maintenance(self, element: str, now: int) -> None:
        self.operate(element, Trigger.MAINTENANCE, now)

    def close(self, element: str, now: int) -> None:
        """The connection stays closed until `open`."""
        self.operate(element, Trigger.DISABLE, now)

    def open(self, element: str, now: int) -> None:
        self.operate(element, Trigger.ENABLE, now)

    def operate(self, element: str, trigger: Trigger, now: int) -> None:
        self._pdi(element).fire(trigger, now)
        self._settle(now)

    def state(self, element: str) -> State:
        return self._pdi(element).state

    def established(self, element: str) -> bool:
        return self.state(element) is State.ESTABLISHED

    def latest(self, element: str, message_class: type[M]) -> M | None:
        """The last such report since the element's last start-up: stale unless `established`."""
        report = self._pdi(element).reports.get((identifier(element), message_class))
        return report if isinstance(report, message_class) else None

    def _pdi(self, element: str) -> InterlockingPdi:
        pdi = self._serving(identifier(element))
        if pdi is None:
            raise ValueError(f"the interlocking has no element {element!r}")
        return pdi

    def _serving(self, name: bytes) -> InterlockingPdi | None:
        return self._pdis.get(name) or self._parts.get(name)

    def _fire_all(self, trigger: Trigger, now: int) -> None:
        for pdi in self._pdis.values():
            pdi.fire(trigger, now)

    def _settle(self, now: int) -> None:
        """Pass things between the link and the PDI connections until neither has more."""
        self._flush(now)
        while events := self._link.drain():
            for event in events:
                match event:
                    case Transmit() | Close():
                        self._transmits.append(event)
                    case Delivered(data):
                        self._deliver(data, now)
                        self.on_telegram()
                    case Up():
                        self._fire_all(Trigger.SCP_UP, now)
                    case Down(cause):
                        self.link_losses += 1
                        self.notices.append((now, f"link down: {cause}"))
                        self._fire_all(Trigger.SCP_DOWN, now)
                    case Notice(text):
                        self.notices.append((now, text))
                self._flush(now)

    def _flush(self, now: int) -> None:
        for pdi in self._pdis.values():
            for message in pdi.drain():
                if not self._dialect.carries(type(message)):
                    # Before Baseline 4, closing the link is the only way to end a connection.
                    self._link.drop(f"{self._dialect.name} has no {type(message).__name__}", now)
                    break
                self._send(pdi.endpoint.write(message), now)

    def _send(self, data: bytes, now: int) -> None:
        self._record(Direction.SENT, data, now)
        self._link.send(data, now)

    def _deliver(self, data: bytes, now: int) -> None:
        self._record(Direction.RECEIVED, data, now)
        pdi = self._serving(sender_of(data))
        if pdi is None:
            self.notices.append((now, f"a telegram from no known element: {data.hex()}"))
            return
        try:
            pdi.receive(data, now)
        except TelegramError as error:
            self.notices.append((now, f"{error.cause}: {data.hex()}"))

    def _record(self, direction: Direction, data: bytes, now: int) -> None:
        for tap in self.taps:
            tap(direction, data)
        with suppress(TelegramError):
            self.history.append(Record(now, direction, decode(data, self._dialect)))
            self.recorded += 1
