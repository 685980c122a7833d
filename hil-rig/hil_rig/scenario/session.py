"""Steps performed on a live bench, one at a time: for a file, a console or a test."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import assert_never

from gateway.times import MS, SECOND, spoken
from hil_rig.bench.core import Bench
from hil_rig.safety.judge.cabinet import Judge
from hil_rig.scenario.meanings import Action, Condition, Mark
from hil_rig.scenario.results import Outcome, StepResult
from hil_rig.scenario.steps import Expect, Never, Remark, Step, Wait, faults_after, read_step

RUN_OUT = 1 * SECOND
"""How long a standing `never` is watched after the last step, whose effects take time."""


class _Failed(Exception):
    pass


class _CutShort(Exception):
    """A standing `never` has been violated."""


@dataclass(slots=True)
class _Watch:
    """Keeps the first sighting of something, however brief."""

    find: Callable[[Bench, Mark], str | None]
    since: Mark
    seen: str | None = None
    at: int = 0

    def look(self, bench: Bench, now: Mark) -> None:
        if self.seen is None:
            self.seen, self.since, self.at = self.find(bench, self.since), now, bench.now


class Session:
    """`slack` is added to every `within`, for a bench whose clock is not exact."""

    def __init__(self, bench: Bench, slack: int = 0) -> None:
        self.bench = bench
        self.results: list[StepResult] = []
        self._slack = slack
        self._origin = bench.now
        self.faults: frozenset[Hashable] = frozenset()
        self._cause = Mark(0, dict.fromkeys(bench.interlockings, 0))
        """Events count from the first of the latest run of actions."""
        self._acting = False
        self._awaited: _Watch | None = None
        self._nevers: dict[int, _Watch] = {}
        """Those that stand, by their places in `results`."""
        bench.observers.append(self._look)

    def do(self, text: str) -> list[StepResult]:
        """Read and perform one step. Raises `ValueError`, with nothing done, if it is wrong."""
        return self.perform(read_step(text, self.bench.settings, len(self.results) + 1))

    def perform(self, step: Step) -> list[StepResult]:
        """Returns the step's result, and then that of each `never` violated meanwhile."""
        start, outcome = self.bench.now, Outcome.PASSED
        try:
            if reason := self._cannot(step):
                outcome, message = Outcome.SKIPPED, reason
                self._stand_in(step)
            else:
                message = self._carry_out(step)
        except _Failed as failure:
            outcome, message = Outcome.FAILED, str(failure)
        except _CutShort:
            outcome, message = Outcome.NOT_RUN, "cut short by a never"
        if crash := self.bench.crash():
            outcome, message = Outcome.FAILED, crash
        order = step.order
        instant = isinstance(order, Remark) or (isinstance(order, Never) and order.lasting is None)
        self._acting = isinstance(order, Action) or (self._acting and instant)
        self.results.append(
            StepResult(step.line, step.text, outcome, start, self.bench.now, message)
        )
        return [self.results[-1], *self.violations()]

    def violations(self) -> list[StepResult]:
        """Each standing `never` that has been violated since the last call. It stands no longer."""
        self._look()
        broken = {place: watch for place, watch in self._nevers.items() if watch.seen}
        for place, watch in broken.items():
            del self._nevers[place]
            message = f"at {watch.at / SECOND:.3f} s, {watch.seen}"
            self._settle(place, Outcome.FAILED, watch.at, message)
        return [self.results[place] for place in broken]

    def finish(self, *, early: bool = False) -> list[StepResult]:
        """End every standing `never`, and return those violated."""
        if self._nevers and not early:
            self._run(lambda: False, RUN_OUT, raising=False)
        broken = self.violations()
        for place in self._nevers:
            if early or broken:
                self._settle(place, Outcome.NOT_RUN, self.bench.now, "held until the run broke off")
            else:
                self._settle(place, Outcome.PASSED, self.bench.now, self.results[place].message)
        self._nevers.clear()
        return broken

    def _cannot(self, step: Step) -> str | None:
        if step.needs_judge and Judge.of(self.bench) is None:
            return "wrong-side is judged only on the simulated bench, and from its start"
        return step.need and self.bench.cannot(step.need)

    def _carry_out(self, step: Step) -> str:
        match order := step.order:
            case Action():
                return self._act(order)
            case Wait(time, until):
                left = self._origin + time - self.bench.now if until else time
                self._run(lambda: False, left)
                return f"that was {_about(-left)} ago" if left < 0 else ""
            case Expect():
                return self._expect(order)
            case Never(condition, lasting):
                return self._never(condition, lasting)
            case Remark():
                return ""
            case _:
                assert_never(order)

    def _stand_in(self, step: Step) -> None:
        """A check that is skipped still takes its time, on which later steps may count."""
        match step.order:
            case Expect(_, within, lasting):
                self._run(lambda: False, within + lasting)
            case Never(_, int(lasting)):
                self._run(lambda: False, lasting)

    def _act(self, action: Action) -> str:
        if not self._acting:
            self._cause = Mark.of(self.bench)
        try:
            faults = faults_after(action, self.faults)
            remark = action.do(self.bench)
        except ValueError as error:
            raise _Failed(error) from error
        self.faults = faults
        if judge := Judge.of(self.bench):
            judge()  # the next step may undo this one before any time has passed
        return remark or ""

    def _expect(self, order: Expect) -> str:
        condition, bench, start = order.condition, self.bench, self.bench.now
        slack = self._slack if order.within else 0  # 0 asks whether it is so already
        watch = self._await(_Watch(condition.find, self._cause), order.within + slack)
        if watch.seen is None:
            waited = spoken(order.within) + f" and {spoken(slack)} of slack" * bool(slack)
            raise _Failed(f"expected: {condition}. After {waited}, {condition.instead(bench)}")
        took = watch.at - start
        told = watch.seen + (f", after {_about(took)}" if took >= MS else "")
        if slack and took > order.within + MS:
            told += " (late, but within the slack)"
        if not order.lasting:
            return told

        def ended(bench: Bench, since: Mark) -> str | None:
            return None if condition.find(bench, since) else condition.instead(bench)

        end = self._await(_Watch(ended, self._cause), order.lasting)
        if end.seen:
            raise _Failed(f"{watch.seen}, but {_about(end.at - watch.at)} later {end.seen}")
        return f"{told}, for {spoken(order.lasting)}"

    def _never(self, condition: Condition, lasting: int | None) -> str:
        watch, start = _Watch(condition.find, Mark.of(self.bench)), self.bench.now
        if self._acting:
            # On the simulated clock an action's alarm is there before the next step begins.
            watch.since = self._cause
        if lasting is None:
            self._nevers[len(self.results)] = watch
            return f"never: {condition}"
        if self._await(watch, lasting).seen:
            raise _Failed(f"after {_about(watch.at - start)}, {watch.seen}")
        return f"not in {spoken(lasting)}: {condition}"

    def _await(self, watch: _Watch, longest: int) -> _Watch:
        self._awaited = watch
        try:
            self._look()
            self._run(lambda: watch.seen, longest)
        finally:
            self._awaited = None
        return watch

    def _run(self, done: Callable[[], object], longest: int, *, raising: bool = True) -> None:
        def violated() -> bool:
            return any(watch.seen for watch in self._nevers.values())

        self.bench.run_for(longest, unless=lambda: done() or violated())
        if raising and violated():
            raise _CutShort

    def _look(self) -> None:
        now = Mark.of(self.bench)
        for watch in (*self._nevers.values(), self._awaited):
            if watch:
                watch.look(self.bench, now)

    def _settle(self, place: int, outcome: Outcome, end: int, message: str) -> None:
        self.results[place] = replace(
            self.results[place], outcome=outcome, end=end, message=message
        )


def _about(duration: int) -> str:
    return spoken(duration // MS * MS)
