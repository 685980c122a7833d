"""Breadth first through every state of one element, its watch, its timers and its inputs.

The first search is wide: it merges the timings of each state and guesses at remembered sets, so it
covers all that can happen and somewhat more. If that breaks no invariant, nothing does. Otherwise
an exact search follows, and only what that one finds is a violation. It is made first with an
element that trusts every contact, which is much quicker, and then with the real one.
"""

from collections import defaultdict, deque
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from hil_rig.safety.explore import zones
from hil_rig.safety.explore.moves import Move, Moves
from hil_rig.safety.explore.outcomes import Breach, Refused
from hil_rig.safety.explore.runs import Runs
from hil_rig.safety.explore.situations import Situations
from hil_rig.safety.explore.stand_ins import Consulted
from hil_rig.safety.explore.subject import Subject
from hil_rig.safety.explore.zones import Zone

MOST_STATES = 10_000_000
MOST_INNER_STATES = 1_000_000
"""Those that differ in more than their inputs and timing, and so take the memory."""

Count = Callable[[int, int], None]
Key = tuple[int, int]
"""The state of the element and that of its watch."""


class Visit(NamedTuple):
    move: Move
    zone: Zone
    where: int
    """The situations that had not been reached before."""
    parent: "Visit | None"


@dataclass(frozen=True, slots=True)
class Verdict:
    states: int
    runs: Runs
    widened: bool
    breach: Visit | None = None
    """The end of a shortest path that breaks an invariant."""


def search(subject: Subject, situations: Situations, progress: Callable[[int], None]) -> Verdict:
    def count(states: int, inner: int) -> None:
        if states > MOST_STATES:
            raise Refused(f"it passes the limit of {MOST_STATES:,} states")
        if inner > MOST_INNER_STATES:
            raise Refused(f"it passes the limit of {MOST_INNER_STATES:,} states, inputs apart")
        progress(states)

    kept: set[str] = set()
    wide = stand_in = True
    while True:
        try:
            runs = Runs(subject, situations, kept, guess=wide, stand_in=stand_in)
            moves = Moves(subject, situations, runs)
            verdict = search_wide(moves, count) if wide else search_exactly(moves, count)
            if verdict and (wide or verdict.breach or not stand_in):
                return verdict
            wide, stand_in = False, wide
        except Consulted as consulted:
            if consulted.attribute in kept:
                raise Refused(f"it reads {consulted.attribute} back") from None
            kept.add(consulted.attribute)


def search_wide(moves: Moves, count: Count) -> Verdict | None:
    """None if an invariant may be broken."""
    after, hull = cache(zones.after), cache(zones.hull)
    reached: dict[tuple[int, int, bool], tuple[Zone, int]] = {}
    waiting: dict[tuple[int, int, bool], None] = {}
    states, zone, onward = 0, zones.IDLE, moves.start()
    while True:
        for _, ending, state, watch, timers, due, where in onward:
            if (then := after(zone, ending, timers, due)) is None:
                continue
            if isinstance(watch, Breach):
                return None
            key = state, watch, due
            known, there = reached.get(key) or (then, 0)
            if (merged := (hull(known, then), there | where)) != (known, there):
                reached[key], waiting[key] = merged, None
                states += (where & ~there).bit_count()
        if not waiting:
            return Verdict(states, moves.runs, widened=True)
        count(states, len(reached))
        del waiting[key := next(iter(waiting))]
        zone, where = reached[key]
        onward = moves.changes(*key[:2]) + moves.others(*key, where)


def search_exactly(moves: Moves, count: Count) -> Verdict:
    after, within = cache(zones.after), cache(zones.within)
    reached: dict[Key, dict[Zone, int]] = defaultdict(dict)
    changed: dict[Key, dict[Zone, int]] = defaultdict(dict)

    def new(known: dict[Zone, int], zone: Zone, where: int) -> int:
        """Note some situations as reached, and give those that no wider zone had reached."""
        before = known.get(zone, 0)
        left = where & ~before
        for other, there in known.items() if left else ():
            if there & left and within(zone, other):
                left &= ~there
        if left:
            known[zone] = before | left
        return left

    queue: deque[Visit] = deque()
    states, visit, zone, onward = 0, None, zones.IDLE, moves.start()
    while True:
        for move in onward:
            if (then := after(zone, move.ending, move.timers, move.due)) is None:
                continue
            if isinstance(move.watch, Breach):
                return Verdict(states, moves.runs, False, Visit(move, then, move.where, visit))
            if where := new(reached[move.state, move.watch], then, move.where):
                queue.append(Visit(move, then, where, visit))
                states += where.bit_count()
        if not queue:
            return Verdict(states, moves.runs, widened=False)
        count(states, len(reached))
        visit = queue.popleft()
        last, zone = visit.move, visit.zone
        assert not isinstance(last.watch, Breach)
        onward = moves.others(last.state, last.watch, last.due, visit.where)
        if new(changed[last.state, last.watch], zone, 1):
            onward = onward + moves.changes(last.state, last.watch)
