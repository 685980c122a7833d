"""Every event that can befall an element in one state, with the watch's judgement of each."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from functools import cache
from typing import NamedTuple, cast

from hil_rig.safety.explore.outcomes import Breach
from hil_rig.safety.explore.runs import After, Runs, Sight
from hil_rig.safety.explore.situations import Situations
from hil_rig.safety.explore.snapshots import Snapshots
from hil_rig.safety.explore.stand_ins import NOW
from hil_rig.safety.explore.subject import PATIENCE, SENSE, TICK, TIMER, Event, Subject
from hil_rig.safety.explore.zones import Origin
from hil_rig.safety.rules import Rule

Timers = tuple[Origin, ...]
CRASHED = -1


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


class Moves:
    def __init__(self, subject: Subject, situations: Situations, runs: Runs) -> None:
        self.runs = runs
        self._subject, self._situations = subject, situations
        self._watches = Snapshots((subject.design, subject.fixed))
        self._facts = situations.sorted_by(subject.facts)
        # The same questions come back again and again, and are the bulk of the work.
        self.changes = cache(self._changes)
        self.others = cache(self._others)
        self._sights = cache(self._find_sights)
        self._tell = cache(self._find_told)
        self._judge = cache(self._find_judgement)

    def start(self) -> list[Move]:
        watch, _ = self._watches.take(self._subject.watch())
        return self._judged(PATIENCE, None, 0, [(self.runs.start, self._situations.start)], watch)

    def _changes(self, state: int, watch: int) -> list[Move]:
        """Every change of the inputs. What follows does not depend on how they stood before."""
        results = self.runs.step(state, SENSE, self._situations.all)
        return self._judged(SENSE, None, self.runs.snapshots.timers(state), results, watch)

    def _others(self, state: int, watch: int, due: bool, where: int) -> list[Move]:
        runs, own, moves = self.runs, self.runs.snapshots.timers(state), []
        for event in (TICK,) * due + self._subject.events:
            moves += self._judged(event, None, own, runs.step(state, event, where), watch)
        for timer in range(own):
            moves += self._judged(TIMER, timer, own, [(runs.run_out(state, timer), where)], watch)
        same = After(state, tuple(Origin(n) for n in range(own)))
        for timer in range(self._watches.timers(watch)):
            moves += self._judged(PATIENCE, own + timer, own, [(same, where)], watch)
        return moves

    def _judged(
        self,
        event: Event,
        ending: int | None,
        own: int,
        results: Sequence[tuple[After | Breach, int]],
        watch: int,
    ) -> list[Move]:
        """Show each result to the watch. `own` is how many timers the element had before."""
        told, earlier = self._tell(watch, event, ending, own)
        merged: dict[tuple[int, int | Breach, Timers, bool], int] = defaultdict(int)
        for result, where in results:
            if isinstance(result, Breach):
                merged[CRASHED, result, (), False] |= where
                continue
            state, timers, report = result
            for sight, facts, there in self._sights(state, where):
                if isinstance(sight, Breach):
                    merged[CRASHED, sight, (), False] |= there
                elif event is TICK and sight.due:
                    # Time would stand still, and no invariant on time could ever fail.
                    spins = Breach(Rule.RUNS, "the element asks to be woken again at once")
                    merged[state, spins, (), False] |= there
                else:
                    after, its = self._judge(told, facts, sight.outputs, report)
                    merged[state, after, timers + _traced(its, earlier), sight.due] |= there
        return [Move(event, ending, *outcome, where) for outcome, where in merged.items()]

    def _find_sights(self, state: int, where: int) -> list[tuple[Sight | Breach, Hashable, int]]:
        return [
            (sight, facts, both)
            for sight, there in self.runs.look(state, where)
            for facts, holding in self._facts.items()
            if (both := there & holding)
        ]

    def _find_told(
        self, number: int, event: Event, ending: int | None, own: int
    ) -> tuple[int, Timers]:
        """The watch once it has heard of an event, and before it sees the outcome."""
        its_ending = None if ending is None or ending < own else ending - own
        watch = self._watches.copy(number, ending=its_ending)
        if event is not TICK:
            event.befall(watch, cast(int, NOW))
        told, timers = self._watches.take(watch)
        earlier = tuple(Origin(own + n) for n in range(self._watches.timers(number)))
        return told, _traced(timers, earlier)

    def _find_judgement(self, number: int, *seen: Hashable) -> tuple[int | Breach, Timers]:
        watch = self._watches.copy(number)
        try:
            watch.check(*seen, NOW)
        except Breach as breach:
            return breach, ()
        return self._watches.take(watch)


@cache
def _traced(timers: Timers, earlier: Timers) -> Timers:
    """Where timers came from, two steps back."""
    return tuple(each if each.carried is None else earlier[each.carried] for each in timers)
