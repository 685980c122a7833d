"""Who needs waking when, at a cost that does not grow with the size of the cabinet."""

from collections.abc import Hashable
from heapq import heappop, heappush
from itertools import count
from typing import Generic, TypeVar

Sleeper = TypeVar("Sleeper", bound=Hashable)


class Agenda(Generic[Sleeper]):
    """A sleeper may be woken early, never late.

    A deadline that moves later keeps its old entry, so busy links do not fill the heap.
    """

    def __init__(self) -> None:
        self._heap: list[tuple[int, int, Sleeper]] = []
        self._armed: dict[Sleeper, int] = {}
        self._order = count()

    @property
    def wake(self) -> int | None:
        while self._heap:
            at, _, sleeper = self._heap[0]
            if self._armed.get(sleeper) == at:
                return at
            heappop(self._heap)
        return None

    def arm(self, sleeper: Sleeper, at: int | None) -> None:
        if at is None:
            self._armed.pop(sleeper, None)
        elif at < self._armed.get(sleeper, at + 1):
            self._armed[sleeper] = at
            heappush(self._heap, (at, next(self._order), sleeper))

    def take_due(self, now: int) -> list[Sleeper]:
        due = []
        while (at := self.wake) is not None and at <= now:
            sleeper = heappop(self._heap)[2]
            del self._armed[sleeper]
            due.append(sleeper)
        return due
