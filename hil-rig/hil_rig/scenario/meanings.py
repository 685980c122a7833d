"""What the words of a step come to: an action, a fault, or a state or event that is watched."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple, Self, TypeVar

from gateway.protocols.sci.messages import Message
from hil_rig.bench.core import Bench
from hil_rig.bench.harness import Need
from hil_rig.plant.faults import Fault

M = TypeVar("M", bound=Message)


@dataclass(frozen=True, slots=True)
class Action:
    """It takes no time of its own. `do` may return a remark, or raise `ValueError`."""

    do: Callable[[Bench], str | None]
    need: Need | None = None
    begins: Hashable = None
    """A fault, which must not be there already."""
    ends: Hashable = None
    """A fault, which must be there."""


@dataclass(frozen=True, slots=True)
class Injection:
    place: Hashable
    """Two of one kind cannot be there together."""
    put: Callable[[Bench, bool], None]
    """True puts it in, and False takes it out."""
    need: Need | None = None


def in_plant(element: str, fault: Fault) -> Injection:
    return Injection(
        (element, fault), lambda bench, on: (bench.inject if on else bench.repair)(element, fault)
    )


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
    wider: "Event | None" = None
    """What an `expect` waits for, if that is more than a `never` forbids."""

    def __str__(self) -> str:
        return self.what

    def instead(self, bench: Bench) -> str:
        return "there was none"


Condition = State | Event


def last_report(name: str, kind: type[M], say: Callable[[M], str]) -> Callable[[Bench], str | None]:
    return lambda bench: None if (report := bench.latest(name, kind)) is None else say(report)


def telegram_from(name: str, what: str, fits: Callable[[Message], bool]) -> Event:
    """One that tells of an event, which the next report does not undo."""

    def find(bench: Bench, since: Mark) -> str | None:
        far, link = bench.interlocking(name), bench.element(name).link
        for *_, telegram in islice(reversed(far.history), far.recorded - since.telegrams[link]):
            if telegram.sender == name.rstrip("_") and fits(telegram.message):
                return what
        return None

    return Event(what, find)


def several(names: Iterable[str], none: str) -> str:
    *most, last = sorted(names) or [none]
    return f"{', '.join(most)} and {last}" if most else last
