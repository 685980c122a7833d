"""From the feed to what is recorded: each event once, each gap marked, each throw found."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, assert_never

from gateway.client.connection import Message
from gateway.elements.point.design import PointDesign
from gateway.monitor.follower import Batch, Gone, Lost, News, Sighting
from gateway.monitor.recording.events import GAP, LEVELS, START, Event
from gateway.monitor.recording.levels import Levels, Plain, at_start, in_status
from gateway.monitor.recording.throws import Throw, ThrowWatch
from gateway.settings.cabinet import CabinetSettings
from gateway.times import SECOND

STRETCH = 4096
"""Events from one record of all the levels to the next. Old events go a stretch at a time."""
JUMP = 1 * SECOND
_COLUMNS = ("mono", "wall", "kind", "subject")


@dataclass(slots=True)
class Entries:
    """What one commit adds."""

    events: list[tuple[Event, int]] = field(default_factory=list)
    """Each with the number of the feed's next event."""
    levels: dict[int, Plain] = field(default_factory=dict)
    """As they stood before the event of that id."""
    throws: dict[int, Throw] = field(default_factory=dict)


class Scribe:
    """Goes on from `levels` and the `recorded` events that followed them, with their numbers.

    `settings` is called anew for each run, since a daemon is often restarted for a changed file.
    """

    def __init__(
        self,
        settings: Callable[[], CabinetSettings],
        levels: Levels,
        recorded: Iterable[tuple[Event, int]],
    ) -> None:
        self.levels = levels
        self._read_settings = settings
        self._settings = settings()
        self._watches: dict[str, ThrowWatch] = {}
        self._last: Event | None = None
        self._number = 0
        self._ended = False
        for event, number in recorded:
            self._see(event)
            self._number = number
        self._entries = Entries()

    def write(self, news: Iterable[News]) -> Entries:
        for each in news:
            match each:
                case Batch():
                    self._batch(each)
                case Gone():
                    self._end_run()
                case Sighting(run, status):
                    if self._last and self._last.run == run and self.levels.blind:
                        self._remark(self._last, LEVELS, in_status(status).plain())
                case Lost(count):
                    if self._last:
                        text = f"the recording could not be written, and {count} events were lost"
                        self._remark(self._last, "note", {"text": text})
                case _:
                    assert_never(each)
        entries, self._entries = self._entries, Entries()
        return entries

    def _batch(self, batch: Batch) -> None:
        for number, message in enumerate(batch.events, batch.first):
            if self._last is None or self._last.run != batch.run:
                self._end_run()
                self._settings, self._number = self._read_settings(), 0
                self._remark(self._event(batch, message), START, at_start(self._settings).plain())
            if number < self._number:
                continue
            if missed := number - self._number:
                self._number = number
                self._remark(self._event(batch, message), GAP, {"missed": missed})
            offset = self._last.wall - self._last.mono if self._last else 0
            if abs(jump := message["wall"] - message["mono"] - offset) > JUMP:
                text = f"the wall clock jumped by {jump / SECOND:+.3f} s"
                self._remark(self._event(batch, message), "note", {"text": text})
            self._number += 1
            self._add(self._event(batch, message))

    def _end_run(self) -> None:
        if self._last and not self._ended:
            self._remark(self._last, GAP, {"missed": None})

    @property
    def _next_id(self) -> int:
        return self._last.id + 1 if self._last else 0

    def _event(self, batch: Batch, message: Message) -> Event:
        mono, wall, kind, subject = (message[key] for key in _COLUMNS)
        detail = {key: value for key, value in message.items() if key not in _COLUMNS}
        return Event(self._next_id, batch.run, mono, wall, kind, subject, detail)

    def _remark(self, at: Event, kind: str, detail: Mapping[str, Any]) -> None:
        self._add(Event(self._next_id, at.run, at.mono, at.wall, kind, self._settings.name, detail))

    def _add(self, event: Event) -> None:
        if event.id % STRETCH == 0:
            self._entries.levels[event.id] = self.levels.plain()
        self._entries.events.append((event, self._number))
        if throw := self._see(event):
            self._entries.throws[throw.id] = throw

    def _see(self, event: Event) -> Throw | None:
        self._last = event
        self.levels.apply(event)
        if event.kind == GAP:
            self._ended = event.detail["missed"] is None
        elif event.kind != "note" or event.means == "stopped":
            self._ended = event.kind == "note"
        if event.kind in (START, GAP):
            self._watches = {}
        element = self._settings.elements.get(event.subject)
        if element is None or not isinstance(element.design, PointDesign):
            return None
        if event.subject not in self._watches:
            self._watches[event.subject] = ThrowWatch(element.design)
        return self._watches[event.subject].see(event, self.levels)
