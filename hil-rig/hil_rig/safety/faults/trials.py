"""One fault, put in at each instant of the plan, and all that then comes of it."""

from collections import deque
from collections.abc import Hashable, Iterator
from enum import IntEnum
from typing import NamedTuple

from hil_rig.kinds.table import derive
from hil_rig.plant.apparatus import Apparatus
from hil_rig.plant.faults import Bounce, Fault
from hil_rig.safety.faults.harms import Harm
from hil_rig.safety.faults.plan import BEFOREHAND, Case, Moment, Plan
from hil_rig.safety.faults.run import Operation, Run
from hil_rig.safety.faults.subjects import Subject
from hil_rig.safety.faults.timings import USUAL
from hil_rig.safety.faults.workings import Order
from hil_rig.safety.rules import Rule, Spell


class Revealed(IntEnum):
    AT_ONCE = 0
    """With no further command."""
    IN_THE_CYCLE = 1
    LATER = 2
    NEVER = 3


class Sign(NamedTuple):
    """How a fault made itself known: by alarms or, with none, by a report on the safe side."""

    when: Revealed = Revealed.NEVER
    alarms: tuple[str, ...] = ()
    report: str = ""


class Trial(NamedTuple):
    case: Case
    instant: int
    harms: list[Harm]
    sign: Sign


class _Step(NamedTuple):
    order: Order
    when: Revealed
    sound_report: str


class _Sequel(NamedTuple):
    harms: list[Harm]
    sign: Sign


def faults_of(subject: Subject) -> list[Fault]:
    """All that the plant can have, but for bounce: that is wear, and debouncing hides it."""
    name = subject.element.name
    faults = Apparatus(name, derive(subject.cabinet)[name]).possible_faults
    return [fault for fault in faults if not isinstance(fault, Bounce)]


class Trials:
    """Raises `Unsound`."""

    def __init__(self, subject: Subject) -> None:
        self._name = subject.element.name
        self._plan = Plan(subject)
        self.remark = self._plan.remark
        self._steps_after: dict[Hashable, tuple[_Step, ...]] = {}

    def of(self, fault: Fault) -> Iterator[Trial]:
        sequels: dict[Hashable, _Sequel] = {}
        working = self._plan.working
        for case in self._plan.cases:
            start, orders = case.operation
            if orders and isinstance(fault, working.only_at_rest):
                continue
            always = not orders and case.timing.words == USUAL
            if not (always or working.meets(fault, [*start, *(order for _, order in orders)])):
                continue
            moments = deque(self._plan.moments_for(fault, case))
            while moments:
                yield self._try(fault, case, moments, sequels)

    def _try(
        self, fault: Fault, case: Case, moments: deque[Moment], sequels: dict[Hashable, _Sequel]
    ) -> Trial:
        """Takes the first moment, and those after it that would give the same run."""
        instant, _, still, _ = moments.popleft()
        steps = self._steps(case)
        run = still.copy()
        try:
            run.play_to(instant)
            run.inject(fault)
            if instant == BEFOREHAND:
                run.wait()
            else:
                _pass_unnoticed(run, moments)
            run.finish()
            harms, sign = run.harms.take(), _sign(run, Revealed.AT_ONCE, case.report)
            sequel = self._go_on(run, case.timing.words, steps, sequels)
        except Exception as error:
            spell = Spell(Rule.RUNS, self._name, f"failed with {error!r}", run.now)
            return Trial(case, instant, [Harm(spell, lasting=True)], Sign())
        return Trial(case, instant, harms + sequel.harms, _first(sign, sequel.sign))

    def _go_on(
        self, run: Run, timing: str, steps: tuple[_Step, ...], sequels: dict[Hashable, _Sequel]
    ) -> _Sequel:
        """Runs at rest in one state share what follows; a transient, only if timed alike."""
        state = run.state_of_rest()
        any_times, these_times = (state, steps), (state, steps, timing)
        if state is not None and (known := sequels.get(any_times) or sequels.get(these_times)):
            return known
        if steps:
            order, when, sound_report = steps[0]
            run.give(order)
            harms = [each._replace(sequel=f"at {order.words}") for each in run.harms.take()]
            sign = _sign(run, when, sound_report)
            rest = self._go_on(run, timing, steps[1:], sequels)
            sequel = _Sequel(harms + rest.harms, _first(sign, rest.sign))
        else:
            run.lose_connection()
            harms = [each._replace(sequel="as the connection is lost") for each in run.harms.take()]
            sequel = _Sequel(harms, Sign())
        sequels[any_times if all(x.lasting for x in sequel.harms) else these_times] = sequel
        return sequel

    def _steps(self, case: Case) -> tuple[_Step, ...]:
        """What follows the operation, as it goes when there is no fault."""
        state = (*case.operation.start, *(order for _, order in case.operation.orders))
        if known := self._steps_after.get((state[-1], case.report)):
            return known
        working, steps = self._plan.working, []
        run = self._plan.begin(self._plan.cases[0].timing, Operation(state))
        for orders, when in (working.cycle, Revealed.IN_THE_CYCLE), (working.last, Revealed.LATER):
            for order in orders(state[-1]):
                run.give(order)
                steps.append(_Step(order, when, run.report))
        return self._steps_after.setdefault((state[-1], case.report), tuple(steps))


def _pass_unnoticed(run: Run, moments: deque[Moment]) -> None:
    """While a fault has changed nothing in the plant, to put it in later gives this same run."""
    while moments:
        run.play_to(moments[0].instant)
        if run.course() != moments[0].course:
            return
        moments.popleft()


def _sign(run: Run, when: Revealed, sound_report: str) -> Sign:
    if alarms := run.take_alarms():
        return Sign(when, alarms)
    if run.report != sound_report and not run.wrong:
        return Sign(when, report=run.report)
    return Sign()


def _first(sign: Sign, later: Sign) -> Sign:
    return later if sign.when is Revealed.NEVER else sign
