"""The steps of one seed: what happens next, and when.

Each run works only a few elements and leaves some kinds of event out, so that the rest meet more
often. Events come in squalls, and at the edges of the plant and of the element's own times.
"""

from collections.abc import Callable, Iterator
from heapq import heappop, heappush
from itertools import count

from gateway.times import MS, SECOND, earliest
from hil_rig.bench.core import Bench
from hil_rig.safety.storm.dice import Dice
from hil_rig.safety.storm.draws import Draw, Plan, wait
from hil_rig.safety.storm.upsets import Upsets
from hil_rig.safety.storm.work import Work

SQUALLS = 14
CALM = 3 * SECOND
"""After the last, for whatever is wrong to outlast its grace."""


class Weather:
    """It looks at the bench to choose its times, so each step must be played before the next."""

    def __init__(self, bench: Bench, seed: int) -> None:
        self._bench = bench
        self._dice = dice = Dice(seed)
        elements = list(bench.settings.elements.values())
        chosen = dice.sample(elements, min(len(elements), dice.choice((1, 2, 2, 3))))
        self._works = [Work(bench, each, dice) for each in chosen]
        self._upsets = [
            (kind, weight * dice.choice((0, 0.5, 1, 3)))
            for kind, weight in Upsets(bench.settings, chosen, dice).kinds()
        ]
        self._faults = dice.choice((0, 4, 10, 20))
        self._chatter = dice.choice((0, 2, 6))
        self._agenda: list[tuple[int, int, Draw]] = []
        self._order = count()

    def __iter__(self) -> Iterator[Draw]:
        dice = self._dice
        for _ in range(SQUALLS):
            yield from self._await_connections()
            work = dice.choice(self._works) if self._works else None
            for _ in range(dice.choice((1, 2, 3, 4, 5))):
                for after, draw in self._event(work)():
                    heappush(self._agenda, (self._bench.now + after, next(self._order), draw))
                yield from self._pass(0)
                yield from self._pause(work)
            yield from self._pass(dice.span(200 * MS, 5 * SECOND))
        yield from self._pass(CALM)

    def _event(self, work: Work | None) -> Callable[[], Plan]:
        kinds = [*self._upsets, (list, 0.01)]
        if work:
            kinds += (work.once, 14), (work.chatter, self._chatter), (work.fault, self._faults)
        return self._dice.choices([kind for kind, _ in kinds], [weight for _, weight in kinds])[0]

    def _pause(self, work: Work | None) -> Iterator[Draw]:
        dice = self._dice
        if work is None or dice.chance(0.35):
            yield from self._pass(dice.span(MS, SECOND))
            return
        apparatus = self._bench.apparatus[work.element.name]
        yield from self._pass(2 * MS)  # for a command to arrive
        for _ in range(dice.choice((0, 1, 1, 2, 3, 5))):
            if apparatus.wake is None:
                yield from self._pass(work.element.debounce // MS * MS)
            if apparatus.wake is not None:
                yield from self._pass(-((self._bench.now - apparatus.wake) // MS) * MS)
        yield from self._pass(dice.near([0, *work.times]))

    def _await_connections(self) -> Iterator[Draw]:
        """Little can be learnt of an element that takes no commands."""
        for _ in range(8):
            if not self._works or any(self._bench.established(x.element.name) for x in self._works):
                return
            yield from self._pass(500 * MS)

    def _pass(self, time: int) -> Iterator[Draw]:
        bench, agenda = self._bench, self._agenda
        end = bench.now + time
        while True:
            until = earliest(end, agenda[0][0] if agenda else None)
            if until and (left := (until - bench.now) // MS * MS) > 0:
                yield wait(left)
            if not agenda or agenda[0][0] > end:
                return
            yield heappop(agenda)[2]
