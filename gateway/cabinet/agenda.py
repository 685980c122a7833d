"""Who needs waking when, at a cost that does not grow with the size of the cabinet."""

from collections.abc import Hashable
from heapq import heappop, heappush
from itertools import count
from typing import Generic, TypeVar

Sleeper = TypeVar("Sleeper", bound=Hashable)


class Agenda(Generic[Sleeper]):
    """A sleeper may be woken early, never late: a deadline that moves later keeps its old entry.

    One that is called off or moves earlier leaves a dead entry in the heap. A push that finds more
    dead than living clears them out, so that memory does not follow the rate of commands.
    """

    def __init__(self) -> None:
        self._heap: list[tuple[int, int, Sleeper]] = []
        self._armed: dict[Sleeper, tuple[int, int, Sleeper]] = {}
        self._order = count()

    @property
    def wake(self) -> int | None:
        while self._heap:
            at, _, sleeper = entry = self._heap[0]
            if self._armed.get(sleeper) is entry:
                return at
            heappop(self._heap)
        return None

    def arm(self, sleeper: Sleeper, at: int | None) -> None:
        if at is None:
            self._armed.pop(sleeper, None)
        elif sleeper not in self._armed or at < self._armed[sleeper][0]:
            self._armed[sleeper] = entry = at, next(self._order), sleeper
            heappush(self._heap, entry)
            if len(self._heap) > 2 * len(self._armed):
                self._heap = sorted(self._armed.values())

    def take_due(self, now: int) -> list[Sleeper]:
        due = []
        while (at := self.wake) is not None and at <= now:
            sleeper = heappop(self._heap)[2]
            del self._armed[sleeper]
            due.append(sleeper)
        return due
