"""The second pass: breadth first, with every timing kept apart. What it finds can really happen."""

from collections import defaultdict
from collections.abc import Callable, Generator
from functools import cache
from typing import NamedTuple, cast

from hil_rig.safety.explore import zones
from hil_rig.safety.explore.moves import Move, Moves
from hil_rig.safety.explore.outcomes import Breach
from hil_rig.safety.explore.zones import Zone


class Visit(NamedTuple):
    move: Move
    zone: Zone
    where: int
    """The situations that had not been reached before."""
    parent: "Visit | None"


class _Known(dict[Zone, int]):
    """The situations in which one state has been reached, for each of its zones."""

    def add(self, zone: Zone, where: int, within: Callable[[Zone, Zone], bool]) -> int:
        """Gives those that no wider zone had reached."""
        before = self.get(zone, 0)
        left = where & ~before
        for other, there in self.items() if left else ():
            if there & left and within(zone, other):
                left &= ~there
        if left:
            self[zone] = before | left
        return left


def search_exactly(watches: list[Moves]) -> Generator[int, None, list[Visit]]:
    """Yields the number of states so far. Returns the ends of some shortest ways to a violation."""
    after, within = cache(zones.after), cache(zones.within)
    changes, others = cache(_changes), cache(_others)
    reached: dict[tuple[Moves, int, int], _Known] = defaultdict(_Known)
    changed: dict[tuple[Moves, int, int], _Known] = defaultdict(_Known)
    queue: list[tuple[Moves, Visit | None]] = [(moves, None) for moves in watches]
    for moves, visit in queue:
        if visit is None:
            zone, onward = zones.IDLE, moves.spelled_out(moves.start(), 0)
        else:
            zone, key = visit.zone, (moves, visit.move.state, cast(int, visit.move.watch))
            onward = others(*key, visit.move.due, visit.where)
            if changed[key].add(zone, 1, within):
                onward = onward + changes(*key)
        ends = []
        for move in onward:
            if (then := after(zone, move.ending, move.timers, move.due)) is None:
                continue
            if isinstance(move.watch, Breach):
                ends.append(Visit(move, then, move.where, visit))
            elif where := reached[moves, move.state, move.watch].add(then, move.where, within):
                queue.append((moves, Visit(move, then, where, visit)))
        if ends:
            return [end for end in ends if end.move.event is ends[0].move.event]
        yield len(queue)
    return []


def _changes(moves: Moves, state: int, watch: int) -> list[Move]:
    return moves.spelled_out(moves.changes(state, watch), moves.steps.runs.snapshots.timers(state))


def _others(moves: Moves, state: int, watch: int, due: bool, where: int) -> list[Move]:
    causes = moves.others(state, watch, due, where)
    return moves.spelled_out(causes, moves.steps.runs.snapshots.timers(state))
