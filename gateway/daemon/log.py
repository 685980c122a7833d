"""A log that never makes the control loop wait."""

import os
import select
from asyncio import AbstractEventLoop, TimerHandle
from collections import deque

from gateway.cabinet.effects import Alarm, Note

BACKLOG = 2000
"""Lines kept for a reader that has stalled. Further ones are counted."""
RETRY = 0.1
LONGEST = 1000
"""Characters of a line. Even in UTF-8 that is under PIPE_BUF, which a writable pipe takes whole."""


class Log:
    def __init__(self, descriptor: int, loop: AbstractEventLoop) -> None:
        self._descriptor = descriptor
        self._loop = loop
        self._waiting: deque[bytes] = deque()
        self._dropped = 0
        self._timer: TimerHandle | None = None

    def write(self, entry: Note | Alarm) -> None:
        if len(self._waiting) >= BACKLOG:
            self._dropped += 1
            return
        level = "ALARM " if isinstance(entry, Alarm) and entry.active else ""
        self._waiting.append(f"{level}{printable(str(entry))[:LONGEST]}\n".encode())
        if self._timer is None:
            self._timer = self._loop.call_later(0, self.flush)

    def flush(self) -> None:
        self._timer = None
        # The descriptor stays in blocking mode, because a shell may share it.
        while self._waiting and select.select([], [self._descriptor], [], 0)[1]:
            try:
                os.write(self._descriptor, self._waiting.popleft())
            except OSError:
                self._waiting.clear()
            if self._dropped and not self._waiting:
                self._waiting.append(b"%d lines were lost: the log was not read\n" % self._dropped)
                self._dropped = 0
        if self._waiting:
            self._timer = self._loop.call_later(RETRY, self.flush)


def printable(text: str) -> str:
    """Text that cannot start a new line or steer a terminal."""
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)
