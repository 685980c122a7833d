"""The first pass, which merges all timings of a state. It covers all that can happen, and more."""

from collections import deque
from collections.abc import Generator

from hil_rig.safety.explore import zones
from hil_rig.safety.explore.moves import Moves, behind
from hil_rig.safety.explore.numbering import Numbering, Table
from hil_rig.safety.explore.outcomes import Breach
from hil_rig.safety.explore.zones import Origin, Zone

Key = tuple[int, int, bool]
"""The state of the element, that of the watch, and whether the element is due."""


class _Timings:
    """The zones, by number."""

    def __init__(self, moves: Moves) -> None:
        self._zones: Numbering[Zone] = Numbering()
        self._timers = moves.steps.timers.value
        self.idle = self._zones[zones.IDLE]
        self.told, self.after, self.hull = Table(self._told), Table(self._after), Table(self._hull)

    def _told(self, key: tuple[int, int, int | None, int]) -> int | None:
        """At the moment of an event. None if it cannot happen."""
        number, own, ending, timers = key
        zone = self._zones.value[number]
        if (then := zone if ending is None else zones.run_out(zone, ending)) is None:
            return None
        both = *map(Origin, range(own)), *behind(own, self._timers[timers])
        return self._zones[zones.carry(then, both)]

    def _after(self, key: tuple[int, int, int, int, bool]) -> int:
        number, own, timers, its, due = key
        both = self._timers[timers] + behind(own, self._timers[its])
        return self._zones[zones.onward(self._zones.value[number], both, due)]

    def _hull(self, key: tuple[int, int]) -> int:
        return self._zones[zones.hull(self._zones.value[key[0]], self._zones.value[key[1]])]


def search_wide(moves: Moves) -> Generator[int, None, bool]:
    """Yields the number of states so far. Returns True as soon as an invariant may be broken."""
    timings = _Timings(moves)
    at_event, after, hull = timings.told, timings.after, timings.hull
    effects_of, timers_of = moves.effects.value, moves.steps.runs.snapshots.timers
    reached: dict[Key, tuple[int, int]] = {}
    followed: set[tuple[int, int, int]] = set()
    # A state that has grown goes first, or all that follows it would have to be done twice.
    grown: deque[Key] = deque()
    fresh: deque[Key] = deque()
    waiting: set[Key] = set()
    zone, own, causes = timings.idle, 0, moves.start()
    while True:
        for _, ending, effects, told, earlier in causes:
            now = at_event[zone, own, ending, earlier]
            if now is None or (effects, told, now) in followed:
                continue
            followed.add((effects, told, now))
            judgements = moves.judgements[told]
            for state, due, timers, seen, where in effects_of[effects]:
                watch, its = judgements[seen]
                if isinstance(watch, Breach):
                    return True
                then, key = after[now, own, timers, its, due], (state, watch, due)
                known = reached.get(key)
                if known is None:
                    reached[key] = then, where
                    fresh.append(key)
                    waiting.add(key)
                    continue
                wider = then if then == known[0] else hull[known[0], then]
                if (merged := (wider, known[1] | where)) != known:
                    reached[key] = merged
                    if key not in waiting:
                        waiting.add(key)
                        grown.append(key)
        yield len(reached)
        if not waiting:
            return False
        waiting.remove(key := (grown or fresh).popleft())
        zone, where = reached[key]
        own, causes = timers_of(key[0]), moves.changes(*key[:2]) + moves.others(*key, where)
