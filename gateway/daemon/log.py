"""A log that never makes the control loop wait, and that no flood can swell."""

from asyncio import AbstractEventLoop, TimerHandle
from collections import Counter, deque

from gateway.cabinet.effects import Alarm, Note
from gateway.daemon.log_sinks import Sink

BURST = 2000
"""Lines of one sort at once. As many again are kept for a reader that has stalled."""
RATE = 20
"""Lines of one sort a second, once the burst is spent."""
AT_A_TIME = 16
"""Lines written before the loop gets its turn again."""
RETRY = 0.1
TELL_EVERY = 10.0


class Log:
    """Alarms and notes have an allowance each, so that a flood of notes cannot hide an alarm."""

    def __init__(self, sink: Sink, loop: AbstractEventLoop) -> None:
        self._sink = sink
        self._loop = loop
        self._waiting: deque[Note | Alarm] = deque()
        self._queued: Counter[type] = Counter()
        self._spent_until: dict[type, float] = {}
        self._left_out: Counter[str] = Counter()
        self._writer: TimerHandle | None = None
        self._teller: TimerHandle | None = None

    def write(self, entry: Note | Alarm) -> None:
        sort, now = type(entry), self._loop.time()
        spent_until = max(self._spent_until.get(sort, now), now) + 1 / RATE
        if self._queued[sort] >= BURST:
            self._leave_out("the log was not read")
        elif spent_until > now + BURST / RATE:
            self._leave_out(f"more than {RATE} came a second")
        else:
            self._spent_until[sort] = spent_until
            self._queue(entry)

    def flush(self) -> None:
        """Write all that the reader will take now."""
        self._tell_left_out()
        self._write(len(self._waiting))

    def _queue(self, entry: Note | Alarm) -> None:
        self._waiting.append(entry)
        self._queued[type(entry)] += 1
        if self._writer is None:
            self._writer = self._loop.call_later(0, self._write, AT_A_TIME)

    def _write(self, most: int) -> None:
        if self._writer:
            self._writer.cancel()
        while most and self._waiting and self._sink(self._waiting[0]):
            self._queued[type(self._waiting.popleft())] -= 1
            most -= 1
        self._writer = None
        if self._waiting:
            self._writer = self._loop.call_later(RETRY if most else 0, self._write, AT_A_TIME)

    def _leave_out(self, cause: str) -> None:
        self._left_out[cause] += 1
        if self._teller is None:
            self._teller = self._loop.call_later(TELL_EVERY, self._tell_left_out)

    def _tell_left_out(self) -> None:
        if self._teller:
            self._teller.cancel()
        self._teller = None
        if self._queued[Note] > BURST:  # the last count is itself still unread
            self._teller = self._loop.call_later(TELL_EVERY, self._tell_left_out)
            return
        for cause, lines in self._left_out.items():
            self._queue(Note("log", f"{lines} lines were left out: {cause}"))
        self._left_out.clear()
