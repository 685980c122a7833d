"""Every event that can befall an element in one state, and what can then be seen of it.

No watch comes into this, so it is worked out once for all of them.
"""

from collections.abc import Hashable, Iterable
from functools import cache
from typing import NamedTuple

from hil_rig.safety.explore.numbering import Numbering
from hil_rig.safety.explore.outcomes import Breach
from hil_rig.safety.explore.runs import After, Runs
from hil_rig.safety.explore.situations import Situations
from hil_rig.safety.explore.subject import (
    PATIENCE,
    SENSE,
    STILL,
    TICK,
    TIMER,
    Event,
    Sorter,
    Sorting,
    Subject,
)
from hil_rig.safety.explore.zones import Origin
from hil_rig.safety.rules import Rule

Timers = tuple[Origin, ...]
Seen = tuple[Hashable, frozenset[str], Hashable]
"""The facts of a situation, the outputs, and the report."""
Effect = tuple[int, bool, int, int, int]
"""The state, whether it is due, its timers and what is seen (by their numbers), and where."""
CRASHED = -1
_SPINS = Breach(Rule.RUNS, "the element asks to be woken again at once")


class Step(NamedTuple):
    event: Event
    ending: int | None
    effects: int
    """By their number. Many steps have the same, such as a halt and the loss of the link."""


class Steps:
    def __init__(self, subject: Subject, situations: Situations, facts: Sorter, runs: Runs) -> None:
        self.subject, self.runs, self._situations = subject, runs, situations
        self.timers: Numbering[Timers] = Numbering()
        self.seen: Numbering[Seen | Breach] = Numbering()
        self.effects: Numbering[frozenset[Effect]] = Numbering()
        self._facts = facts
        self.change, self.others = cache(self._change), cache(self._others)
        self.standing = cache(self._standing)
        self._shown = cache(self._find_shown)
        self.start = Step(PATIENCE, None, self._effects([(runs.start, situations.start)]))

    def _change(self, state: int) -> Step:
        """Every change of the inputs. What follows does not depend on how they stood before."""
        return Step(SENSE, None, self._effects(self.runs.step(state, SENSE, self._situations.all)))

    def _others(self, state: int, due: bool, where: int) -> list[Step]:
        runs = self.runs
        steps = [
            Step(event, None, self._effects(runs.step(state, event, where), woken=event is TICK))
            for event in (TICK,) * due + self.subject.events
        ]
        if runs.movement is not None:
            results = runs.step(state, STILL, runs.movement.unmoved(where))
            steps.append(Step(STILL, None, self._effects(results)))
        for timer in range(runs.snapshots.timers(state)):
            steps.append(Step(TIMER, timer, self._effects([(runs.run_out(state, timer), where)])))
        return steps

    def _standing(self, state: int, where: int) -> int:
        """The effects of nothing at all."""
        timers = tuple(map(Origin, range(self.runs.snapshots.timers(state))))
        return self._effects([(After(state, timers), where)])

    def _effects(self, results: Iterable[tuple[After | Breach, int]], woken: bool = False) -> int:
        effects: list[Effect] = []
        for result, where in results:
            effects += self._shown(result, where, woken)
        return self.effects[frozenset(effects)]

    def _find_shown(self, result: After | Breach, where: int, woken: bool) -> list[Effect]:
        if isinstance(result, Breach):
            return [(CRASHED, False, self.timers[()], self.seen[result], where)]
        (state, timers, report), effects = result, []
        for sight, there in self.runs.look(state, where):
            if isinstance(sight, Breach):
                effects += self._shown(sight, there, woken)
            elif woken and sight.due:
                # Time would stand still, and no invariant on time could ever fail.
                effects.append((state, False, self.timers[()], self.seen[_SPINS], there))
            else:
                its = self.timers[timers]
                effects += [
                    (state, sight.due, its, self.seen[facts, sight.outputs, report], both)
                    for facts, both in self._facts(there, sight.outputs, report)
                ]
        return effects


def sorter_of(subject: Subject, situations: Situations) -> Sorter:
    if isinstance(subject.facts, Sorting):
        return cache(subject.facts.sorter(situations))
    holding = situations.sorted_by(subject.facts).items()

    @cache
    def split(where: int) -> list[tuple[Hashable, int]]:
        return [(facts, both) for facts, there in holding if (both := where & there)]

    return lambda where, outputs, report: split(where)
