"""The steps of a run, and the dice that they are drawn with."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random
from typing import TypeVar

from gateway.times import MS
from hil_rig.scenario.tokens import timed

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


@dataclass(frozen=True, slots=True)
class Draw:
    """One step, with what the storm must know of it beside its words."""

    text: str
    topic: str = ""
    """What it is counted as."""
    time: int = 0
    """Of a wait."""
    commands: str | None = None
    """The element that must be established."""
    stalls: bool = False
    breaks: str | None = None
    """The element or section in which it puts an electrical fault."""
    mends: str | None = None


Plan = list[tuple[int, Draw]]
"""Steps, each with its time from now."""


def wait(time: int) -> Draw:
    return Draw(f"wait {timed(time)}", time=time)
