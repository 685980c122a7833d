"""What `expect` and `never` watch: a state that holds or not, or an event that has happened."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, Self

from hil_rig.bench.core import Bench
from hil_rig.bench.harness import Need


class Mark(NamedTuple):
    """A place in the order of events. A time would not do, since many share one instant."""

    lines: int
    telegrams: Mapping[str, int]

    @classmethod
    def of(cls, bench: Bench) -> Self:
        return cls(bench.log.total, {name: x.recorded for name, x in bench.interlockings.items()})


@dataclass(frozen=True, slots=True)
class State:
    """`subject` and a value make a sentence, as "W21 reports" and "reverse" do."""

    subject: str
    wanted: str
    read: Callable[[Bench], str | None]
    """None while nothing is known, which equals no value that a step can name."""
    need: Need | None = None

    def __str__(self) -> str:
        return f"{self.subject} {self.wanted}"

    def find(self, bench: Bench, since: Mark) -> str | None:
        return str(self) if self.read(bench) == self.wanted else None

    def instead(self, bench: Bench) -> str:
        return f"{self.subject} {self.read(bench) or 'nothing'}"


@dataclass(frozen=True, slots=True)
class Event:
    what: str
    find: Callable[[Bench, Mark], str | None]
    """Tells of the first such event after the mark."""
    need: Need | None = None

    def __str__(self) -> str:
        return self.what

    def instead(self, bench: Bench) -> str:
        return "there was none"


Condition = State | Event


def several(names: Iterable[str], none: str) -> str:
    *most, last = sorted(names) or [none]
    return f"{', '.join(most)} and {last}" if most else last
