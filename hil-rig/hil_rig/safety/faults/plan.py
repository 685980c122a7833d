"""Where a fault is put in: the operations, and their instants, taken from runs without a fault."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise
from math import inf
from typing import NamedTuple

from gateway.times import MS
from hil_rig.plant.faults import Fault
from hil_rig.safety.faults.run import Operation, Run
from hil_rig.safety.faults.stills import Still
from hil_rig.safety.faults.subjects import Subject
from hil_rig.safety.faults.timings import USUAL, Timing
from hil_rig.safety.faults.workings import Change, State

BEFOREHAND = -1
"""The instant of a fault that came at rest, long before the operation."""
JUST = 1 * MS
_LONG_GAP = 500 * MS
_SHARES = (0.1, 0.5, 0.9)
"""Of a long gap, such as a stroke."""


class Unsound(Exception):
    """The element does not work even with no fault, so trials would show nothing."""


class Moment(NamedTuple):
    """Of the sound run."""

    instant: int
    course: Hashable
    still: Still[Run]
    wires: frozenset[str] = frozenset()
    """Those for whose edge it was chosen, if it was."""


class Case(NamedTuple):
    timing: Timing
    operation: Operation
    moments: Sequence[Moment]
    report: str
    """With which the sound run ends."""


class Plan:
    """Raises `Unsound`."""

    def __init__(self, subject: Subject) -> None:
        self._cabinet, self.working = subject.cabinet, subject.working()
        self._switched: dict[Change, set[str]] = {}
        self.remark = ""
        """An alarm that came with no fault, but only at the extremes."""
        usual, *others = self.working.timings
        self.cases = [*self._in_full(usual)]
        for number, timing in enumerate(others):
            self.cases += self._in_brief(timing, number)

    def begin(self, timing: Timing, operation: Operation) -> Run:
        return Run(self._cabinet, timing.wiring, self.working, operation)

    def moments_for(self, fault: Fault, case: Case) -> Sequence[Moment]:
        orders, timing = case.operation.orders, case.timing
        if self.working.focus is None:
            return case.moments
        near, own = self.working.focus(fault)
        if timing.about and not timing.about & near:
            return ()
        wires = near if timing.words == USUAL and len(orders) == 1 else own
        return [each for each in case.moments if not each.wires or each.wires & wires]

    def _has_turn(self, change: Change, number: int) -> bool:
        """Under a focus, each further case is tried with only one of the changes, by turns."""
        changes = self.working.changes
        return not self.working.focus or change == changes[number % len(changes)]

    def _in_full(self, timing: Timing) -> Iterator[Case]:
        yield from self._rests(timing, self.working.states)
        for change in self.working.changes:
            operation, edges = self._operation(timing, change)
            instants = {BEFOREHAND, *_around(edges), *_between(edges, ())}
            yield self._case(timing, operation, instants)
            for number, turn in enumerate(self._turns(edges)):
                if not self._has_turn(change, number):
                    continue
                operation, after = self._operation(timing, change, turn)
                instants = {0, *_around(after), *_between(after, ())}
                yield self._case(timing, operation, instants)

    def _in_brief(self, timing: Timing, number: int) -> Iterator[Case]:
        """Other times put the edges in another order, so each gap between them is tried."""
        yield from self._rests(timing, [each for each in self.working.states if len(each) == 1])
        home = self.working.states[0]
        for change in self.working.changes:
            has_turn = self._has_turn(change, number)
            if home not in (change.start, (change.order,)) or not (has_turn or timing.about):
                continue
            if timing.slow and self._switched[change] and timing.slow not in self._switched[change]:
                continue
            operation, edges = self._operation(timing, change)
            yield self._case(timing, operation, {0, *_between(edges, (0.5,))})
            if has_turn and (turns := self._turns(edges)):
                turn = turns[number % len(turns)]
                operation, after = self._operation(timing, change, turn)
                yield self._case(timing, operation, {0, turn, *_between(after, (0.5,))})

    def _rests(self, timing: Timing, states: Sequence[State]) -> Iterator[Case]:
        return (self._case(timing, Operation(state), {0}) for state in states)

    def _operation(
        self, timing: Timing, change: Change, turn: int | None = None
    ) -> tuple[Operation, list[int]]:
        """With the times of its last order and of the edges from then on."""
        back = () if turn is None else ((turn, change.start[-1]),)
        operation = Operation(change.start, ((0, change.order), *back))
        run = self.begin(timing, operation)
        run.finish()
        self._switched.setdefault(change, run.moved)
        last, _ = operation.orders[-1]
        # A flashing output has edges for ever.
        span = self.working.repeats_after or self.working.patience // 2
        edges = (x for x in run.edges if last <= x < last + span)
        return operation, sorted({last, *edges})

    def _turns(self, edges: Sequence[int]) -> list[int]:
        """When a change is commanded back: before detection breaks, and early and late after it."""
        if (soon := self.working.turns_back) is None:
            return []
        opens, closes = max(pairwise(edges), key=lambda gap: gap[1] - gap[0])
        unbroken = max(min(opens, soon) - 10 * MS, JUST)
        return [unbroken, _share(opens, closes, 0.1), _share(opens, closes, 0.95)]

    def _case(self, timing: Timing, operation: Operation, instants: set[int]) -> Case:
        run, moments = self.begin(timing, operation), []
        for instant in sorted(instants):
            run.play_to(instant)
            moments.append(Moment(instant, run.course(), Still(run)))
        run.finish()
        edges = run.edges
        moments = [x._replace(wires=_cause(x.instant, edges, operation, run)) for x in moments]
        expected = any(order in self.working.alarming for _, order in operation.orders)
        if (alarms := run.take_alarms()) and not expected:
            told = f"with no fault, it raises an alarm {operation}, with {timing.words}"
            self.remark = f"{told}: {alarms[0]}"
            if timing.words == USUAL and len(operation.orders) < 2:
                raise Unsound(self.remark)
        return Case(timing, operation, moments, run.report)


def _cause(instant: int, edges: Sequence[int], operation: Operation, run: Run) -> frozenset[str]:
    """An instant belongs to the edge that is next to it, or else to the start of its short gap."""
    if instant not in dict(operation.orders):
        for start, end in zip(edges, (*edges[1:], inf), strict=False):
            if start - JUST <= instant < end - JUST:
                return (
                    run.wires_at(start)
                    if instant <= start or end - start <= _LONG_GAP
                    else frozenset()
                )
    return frozenset()


def _around(edges: Sequence[int]) -> Iterator[int]:
    """At an edge a fault comes last of all that happens, so that instant is also just after it."""
    return (max(edge + offset, 0) for edge in edges for offset in (-JUST, 0))


def _between(edges: Sequence[int], of_short_gaps: Sequence[float]) -> Iterator[int]:
    for start, end in pairwise(edges):
        if end - start > 2 * JUST:
            shares = _SHARES if end - start > _LONG_GAP else of_short_gaps
            yield from (_share(start, end, share) for share in shares)


def _share(start: int, end: int, share: float) -> int:
    return start + round((end - start) * share / MS) * MS
