"""The steps of an element as one watch hears and judges them."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache, partial
from typing import Any, NamedTuple, cast

from hil_rig.safety.explore.numbering import Numbering, Table
from hil_rig.safety.explore.outcomes import Breach
from hil_rig.safety.explore.snapshots import Snapshots
from hil_rig.safety.explore.stand_ins import NOW
from hil_rig.safety.explore.steps import Effect, Seen, Step, Steps, Timers
from hil_rig.safety.explore.subject import PATIENCE, TICK, Event
from hil_rig.safety.explore.watches import Together, Witness
from hil_rig.safety.explore.zones import Origin, traced


class Move(NamedTuple):
    """One event, with the same outcome in each of the situations `where`."""

    event: Event
    ending: int | None
    """The timer that runs out. The element's timers are numbered first, and then the watch's."""
    state: int
    watch: int | Breach
    timers: Timers
    due: bool
    where: int


Cause = tuple[Event, int | None, int, int, int]
"""An event and the timer that it ends, its effects, and the watch and its timers once told."""


class Moves:
    def __init__(self, steps: Steps, watch: Any) -> None:
        self.steps = steps
        self.effects: Numbering[tuple[Effect, ...]] = Numbering()
        """Without what the watch does not heed, which makes more of them the same."""
        self.judgements = Table(self._judgements)
        """By the watch and by what it sees: the watch afterwards, and its timers."""
        self._heeds = watch.heeds if isinstance(watch, Witness) else lambda report: report
        self._watches = Snapshots((steps.subject.design, steps.subject.fixed))
        self._first, self._first_timers = self._watches.take(watch)
        self._heeded, self._seen = Table(self._find_heeded), Table(self._find_seen)
        self._sights: Numbering[Seen | Breach] = Numbering()
        self._tell = cache(self._find_told)

    def start(self) -> list[Cause]:
        step, timers = self.steps.start, self.steps.timers[self._first_timers]
        return [(step.event, None, self._heeded[step.effects], self._first, timers)]

    def changes(self, state: int, watch: int) -> list[Cause]:
        return self._told([self.steps.change(state)], watch)

    def others(self, state: int, watch: int, due: bool, where: int) -> list[Cause]:
        causes = self._told(self.steps.others(state, due, where), watch)
        if timers := self._watches.timers(watch):
            own = self.steps.runs.snapshots.timers(state)
            effects = self._heeded[self.steps.standing(state, where)]
            causes += [
                (PATIENCE, own + timer, effects, *self._tell(watch, PATIENCE, timer))
                for timer in range(timers)
            ]
        return causes

    def spelled_out(self, causes: Iterable[Cause], own: int) -> list[Move]:
        """`own` is how many timers the element had before."""
        moves, timers_of = [], self.steps.timers.value
        for event, ending, effects, told, earlier in causes:
            merged: dict[tuple[int, int | Breach, Timers, bool], int] = defaultdict(int)
            judgements, lead = self.judgements[told], behind(own, timers_of[earlier])
            for state, due, timers, seen, where in self.effects.value[effects]:
                watch, its = judgements[seen]
                merged[state, watch, timers_of[timers] + traced(timers_of[its], lead), due] |= where
            moves += [Move(event, ending, *outcome, where) for outcome, where in merged.items()]
        return moves

    def _told(self, steps: list[Step], watch: int) -> list[Cause]:
        heeded, tell = self._heeded, self._tell
        return [
            (event, ending, heeded[effects], *tell(watch, event))
            for event, ending, effects in steps
        ]

    def _find_heeded(self, number: int) -> int:
        merged: dict[tuple[int, bool, int, int], int] = defaultdict(int)
        for state, due, timers, seen, where in self.steps.effects.value[number]:
            merged[state, due, timers, self._seen[seen]] |= where
        return self.effects[tuple([(*effect, merged[effect]) for effect in sorted(merged)])]

    def _find_seen(self, number: int) -> int:
        seen = self.steps.seen.value[number]
        if isinstance(seen, Breach) or seen[2] is None:
            return self._sights[seen]
        return self._sights[seen[0], seen[1], self._heeds(seen[2])]

    def _find_told(self, number: int, event: Event, ending: int | None = None) -> tuple[int, int]:
        """The watch once it has heard of an event, and before it sees the outcome."""
        watch = self._watches.copy(number, ending=ending)
        if event is not TICK:
            event.befall(watch, cast(int, NOW))
        told, timers = self._watches.take(watch)
        return told, self.steps.timers[timers]

    def _judgements(self, told: int) -> Table[int, tuple[int | Breach, int]]:
        return Table(partial(self._judge, told))

    def _judge(self, told: int, number: int) -> tuple[int | Breach, int]:
        seen, timers = self._sights.value[number], self.steps.timers
        if isinstance(seen, Breach):
            return seen, timers[()]
        watch = self._watches.copy(told)
        try:
            watch.check(*seen, NOW)
        except Breach as breach:
            return breach.with_traceback(None), timers[()]
        after, its = self._watches.take(watch)
        return after, timers[its]


def moves_of(steps: Steps) -> list[Moves]:
    watch = steps.subject.watch()
    return [Moves(steps, x) for x in (watch.watches if isinstance(watch, Together) else [watch])]


@cache
def behind(own: int, timers: Timers) -> Timers:
    """A watch's timers, numbered after those of the element."""
    return tuple(x if x.carried is None else Origin(own + x.carried) for x in timers)
