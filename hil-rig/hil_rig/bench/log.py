"""The gateway's log, as a bench keeps it."""

from collections import deque
from collections.abc import Iterable
from itertools import islice

MAX_LOG_LINES = 10_000
ALARM = "ALARM "
"""What the daemon writes before an alarm that has begun."""


class Log(deque[str]):
    def __init__(self) -> None:
        super().__init__(maxlen=MAX_LOG_LINES)
        self.total = 0
        """How many lines there have ever been."""
        self._written: deque[str] = deque(maxlen=MAX_LOG_LINES)

    def append(self, line: str, *, alarm: bool = False) -> None:
        """`alarm` is for one that comes straight from the cabinet, and so has no mark yet."""
        super().append(line)
        self._written.append(ALARM + line if alarm else line)
        self.total += 1

    def extend(self, lines: Iterable[str]) -> None:
        for line in lines:
            self.append(line)

    def after(self, total: int) -> list[str]:
        """The lines since there were so many, as the daemon writes them."""
        return list(islice(reversed(self._written), self.total - total))[::-1]
