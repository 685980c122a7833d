"""Time without a clock: what is known of the running timers, as bounds on their differences.

`zone[a][b]` is the most by which instant a can lie after instant b. Instant 0 is now, and instant
n + 1 is the end of timer n. This is the difference-bound matrix of timed automata, always kept in
its tightest form. One zone stands for every timing of the events that led to it.
"""

from functools import cache
from operator import le
from typing import NamedTuple

Zone = tuple[tuple[int, ...], ...]
IDLE: Zone = ((0,),)


class Origin(NamedTuple):
    """A timer after a step: the timer `carried` from before it, or a new one of `duration`."""

    carried: int | None
    duration: int = 0


@cache
def traced(timers: tuple[Origin, ...], earlier: tuple[Origin, ...]) -> tuple[Origin, ...]:
    """Where timers came from, two steps back."""
    return tuple(each if each.carried is None else earlier[each.carried] for each in timers)


def run_out(zone: Zone, timer: int) -> Zone | None:
    """The part of a zone in which a timer ends now; None if another must end first."""
    end, now = timer + 1, zone[0]
    if now[end] < 0:
        return None
    return tuple(
        tuple(min(bound, row[end] + onward) for bound, onward in zip(row, now, strict=True))
        for row in zone
    )


def carry(zone: Zone, timers: tuple[Origin, ...]) -> Zone:
    """The same moment, with the timers that run after a step."""
    instants = [(0, 0), *((0 if old is None else old + 1, after) for old, after in timers)]
    return tuple([tuple([zone[a][b] + x - y for b, y in instants]) for a, x in instants])


def wait(zone: Zone) -> Zone:
    """Let any time pass, up to the end of the first timer."""
    if len(zone) == 1:
        return zone
    _, *latest = map(min, zip(*zone[1:], strict=True))
    return ((0, *latest), *zone[1:])


def hull(one: Zone, other: Zone) -> Zone:
    """The smallest zone that holds both."""
    return tuple([x if x == y else tuple(map(max, x, y)) for x, y in zip(one, other, strict=True)])


def onward(zone: Zone, timers: tuple[Origin, ...], due: bool) -> Zone:
    """The daemon is taken to be on time: no time passes while the element waits to be woken."""
    return carry(zone, timers) if due else wait(carry(zone, timers))


def after(zone: Zone, ending: int | None, timers: tuple[Origin, ...], due: bool) -> Zone | None:
    """The zone after a step, or None if the step cannot happen in this one."""
    before = zone if ending is None else run_out(zone, ending)
    return None if before is None else onward(before, timers, due)


def within(inner: Zone, outer: Zone) -> bool:
    return all(all(map(le, mine, theirs)) for mine, theirs in zip(inner, outer, strict=True))
