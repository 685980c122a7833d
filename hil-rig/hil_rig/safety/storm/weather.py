"""The steps of one seed: what happens next, and when.

A run is a series of squalls. In each, work on one element takes turns with trouble, at the edges of
its plant and of its own times. Each run has mostly one kind of trouble, or the kinds would keep
hiding one another: no fault matters while the link is down.
"""

from collections.abc import Callable, Iterator
from heapq import heappop, heappush
from itertools import count
from typing import Any, NamedTuple

from gateway.times import MS, SECOND
from hil_rig.bench.core import Bench
from hil_rig.kinds.table import kind_of
from hil_rig.safety.storm.draws import Dice, Draw, Plan, wait
from hil_rig.safety.storm.upsets import Upsets
from hil_rig.safety.storm.work import Work

SQUALLS = 4
"""For each element that is worked, and for two at least."""
MOST_ELEMENTS = 4
CALM = 3 * SECOND
"""After the last squall, for whatever is wrong to outlast its grace."""


class Temper(NamedTuple):
    """The weights of each kind of trouble, and the chance that a link is slow throughout."""

    faults: int
    stalls: int
    upsets: int
    chatter: int
    slow: float


_TEMPERS = (
    Temper(faults=30, stalls=1, upsets=1, chatter=1, slow=0),
    Temper(faults=30, stalls=1, upsets=4, chatter=1, slow=0),
    Temper(faults=1, stalls=20, upsets=2, chatter=2, slow=0),
    Temper(faults=1, stalls=1, upsets=8, chatter=8, slow=0.6),
    Temper(faults=8, stalls=4, upsets=8, chatter=2, slow=0.2),
)


class Weather:
    """It looks at the bench to choose its times, so each step must be played before the next."""

    def __init__(self, bench: Bench, seed: int) -> None:
        self._bench = bench
        self._dice = dice = Dice(seed)
        elements = list(bench.settings.elements.values())
        chosen = dice.sample(elements, min(len(elements), MOST_ELEMENTS))
        self._works = [kind_of(x).work(x, bench.apparatus[x.name], dice) for x in chosen]
        self._upsets = Upsets(bench.settings, chosen, dice)
        self._temper = dice.choice(_TEMPERS)
        self._agenda: list[tuple[int, int, Draw]] = []
        self._order = count()

    def __iter__(self) -> Iterator[Draw]:
        dice = self._dice
        if dice.chance(self._temper.slow):
            self._plan(self._upsets.slow_link())
        for _ in range(SQUALLS * max(len(self._works), 2)):
            if self._works:
                yield from self._squall(dice.weighted(self._works, self._appeal))
            else:
                self._plan(self._upsets.any())
            yield from self._pass(dice.span(200 * MS, 3 * SECOND))
        yield from self._pass(CALM)

    def _appeal(self, work: Work[Any, Any]) -> float:
        """Little more can be learnt of one that takes no commands, or has a fault already."""
        free = self._bench.established(work.element.name) and not work.apparatus.faults
        return work.size * (1 if free else 0.3)

    def _squall(self, work: Work[Any, Any]) -> Iterator[Draw]:
        dice, name = self._dice, work.element.name
        yield from self._await(lambda: self._bench.established(name), 2 * SECOND)
        working = dice.chance(0.7)
        for _ in range(dice.choice((2, 3, 3, 4, 5))):
            self._plan(work.once() if working else self._trouble(work))
            working ^= dice.chance(0.85)
            yield from self._pass(0)
            yield from self._pause(work)
        if work.longest and dice.chance(0.5):
            # It is left to end by itself, which may be by its time-out.
            yield from self._await(lambda: not any(work.apparatus.coils.values()), work.longest)

    def _trouble(self, work: Work[Any, Any]) -> Plan:
        temper, upsets = self._temper, self._upsets
        weights = {
            work.fault: temper.faults,
            upsets.stall: temper.stalls,
            upsets.any: temper.upsets,
            work.chatter: temper.chatter,
        }
        return self._dice.weighted(list(weights), weights.__getitem__)()

    def _pause(self, work: Work[Any, Any]) -> Iterator[Draw]:
        dice, apparatus = self._dice, work.apparatus
        if dice.chance(0.35):
            yield from self._pass(dice.span(30 * MS, 1500 * MS))
            return
        yield from self._pass(2 * MS)  # for a command to arrive
        for _ in range(dice.choice((0, 1, 1, 2, 4, 6, 8))):
            if apparatus.wake is None:
                yield from self._pass(work.element.debounce // MS * MS)
            if apparatus.wake is not None:
                yield from self._pass(-((self._bench.now - apparatus.wake) // MS) * MS)
        yield from self._pass(dice.near([0, *work.times]))

    def _plan(self, plan: Plan) -> None:
        for after, draw in plan:
            heappush(self._agenda, (self._bench.now + after, next(self._order), draw))

    def _await(self, done: Callable[[], bool], longest: int) -> Iterator[Draw]:
        end = self._bench.now + longest
        while not done() and self._bench.now < end:
            yield from self._pass(500 * MS)

    def _pass(self, time: int) -> Iterator[Draw]:
        bench, agenda = self._bench, self._agenda
        end = bench.now + time
        while True:
            until = min(end, agenda[0][0]) if agenda else end
            if (left := (until - bench.now) // MS * MS) > 0:
                yield wait(left)
            if not agenda or agenda[0][0] > end:
                return
            yield heappop(agenda)[2]
