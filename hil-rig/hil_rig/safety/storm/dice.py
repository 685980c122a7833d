"""The chances of one run, and its choice of times."""

from collections.abc import Callable, Sequence
from random import Random
from typing import TypeVar

from gateway.times import MS

T = TypeVar("T")


class Dice(Random):
    """Every time is a whole number of milliseconds, as a scenario writes it."""

    def chance(self, share: float) -> bool:
        return self.random() < share

    def weighted(self, choices: Sequence[T], weight: Callable[[T], float]) -> T:
        return self.choices(choices, [weight(each) for each in choices])[0]

    def span(self, shortest: int, longest: int) -> int:
        """As likely to be from 1 to 10 ms as from 1 to 10 s."""
        return int(shortest * (longest / shortest) ** self.random()) // MS * MS

    def near(self, times: Sequence[int]) -> int:
        """One of the times, or a little more or less."""
        time = self.choice(times)
        off = self.choice((0, MS, self.span(MS, max(time // 2, MS)))) * self.choice((-1, 1))
        return max(time + off, 0) // MS * MS
