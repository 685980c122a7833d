"""Whole scenarios on a bench, each on a freshly started cabinet."""

import sys
import time
import traceback
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from threading import Event

from gateway.times import MS, spoken
from hil_rig.bench.core import Bench
from hil_rig.bench.harness import BenchError, Unable
from hil_rig.interrupts import interrupts_held
from hil_rig.safety.judge.cabinet import Judge
from hil_rig.scenario.benches import SIMULATED, BenchKind
from hil_rig.scenario.meanings import Action
from hil_rig.scenario.results import Outcome, Result, StepResult, Trace, Verdict
from hil_rig.scenario.session import Session
from hil_rig.scenario.steps import Scenario, Step
from hil_rig.scenario.trace import trace_of

Listener = Callable[[Step, StepResult], None]

MOST_HELD_UP = 100 * MS
"""One slot of the cab bus. A rig that is later than this no longer plays its part."""


class _Abandoned(BaseException):
    """Unwinds a thread as Ctrl-C unwinds the main one."""


def run_all(scenarios: Sequence[Scenario], kind: BenchKind) -> Generator[Result, None, None]:
    """In the order given, `kind.jobs` at once. Closing the iterator stops every bench."""
    if kind.jobs == 1:
        yield from (run_scenario(each, kind) for each in scenarios)
        return
    closed = Event()
    pool = ThreadPoolExecutor(kind.jobs)
    with interrupts_held() as interrupts:

        def heed() -> None:
            if interrupts or closed.is_set():
                raise _Abandoned

        # Python's 5 ms for each thread would make the others' stations late on the cab bus.
        interval = sys.getswitchinterval()
        sys.setswitchinterval(0.0005)
        try:
            yield from pool.map(lambda each: run_scenario(each, kind, heed=heed), scenarios)
        finally:
            closed.set()
            pool.shutdown(cancel_futures=True)
            sys.setswitchinterval(interval)


def run_scenario(
    scenario: Scenario,
    kind: BenchKind = SIMULATED,
    listener: Listener = lambda step, result: None,
    heed: Callable[[], None] = lambda: None,
) -> Result:
    """`heed` is called before the start and at each turn of the bench, and may raise to end it."""
    heed()
    began = time.monotonic_ns()
    bench: Bench | None = None
    session: Session | None = None
    trace, mishap = Trace(), None
    try:
        with kind.open(scenario.config) as bench:
            bench.observers.append(heed)
            if any(step.needs_judge for step in scenario.steps):
                _attach_judge(bench)
            try:
                bench.connect()
                session = Session(bench, kind.slack)
                _play(scenario.steps, session, listener)
            finally:
                trace = trace_of(bench)
        if crash := bench.crash():
            mishap = Verdict.FAILED, crash
    except Unable as error:
        mishap = Verdict.SKIPPED, str(error)
    except BenchError as error:
        mishap = Verdict.ERROR, str(error)
    except Exception as error:  # a fault in the code must not lose the other scenarios' results
        mishap = Verdict.ERROR, "".join(traceback.format_exception(error, limit=-3)).rstrip()
    done = session.results if session else []
    left = (StepResult(x.line, x.text, Outcome.NOT_RUN) for x in scenario.steps[len(done) :])
    steps = (*done, *left)
    verdict, message = _judge(scenario, steps, mishap)
    if bench and verdict is Verdict.FAILED and bench.held_up > MOST_HELD_UP:
        # Only a hint: a second run that passed could hide a wrong-side fault that is rare.
        late = spoken(bench.held_up // MS * MS)
        message += f"\n  At some time in this run the rig itself was held up for {late}"
    return Result(
        title=scenario.title,
        file=scenario.file,
        cabinet=scenario.cabinet,
        bench=kind.name,
        verdict=verdict,
        steps=steps,
        message=message,
        trace=trace,
        log=tuple(bench.log.after(0)) if bench else (),
        elapsed=time.monotonic_ns() - began,
    )


def _attach_judge(bench: Bench) -> None:
    from hil_rig.bench.simulated.bench import SimulatedBench

    if isinstance(bench, SimulatedBench):
        Judge(bench)


def _play(steps: Sequence[Step], session: Session, listener: Listener) -> None:
    whole = False
    try:
        for step in steps:
            own, *violated = session.perform(step)
            listener(step, own)
            # Without its action, the rest would test something other than what was written.
            lacking = own.outcome is Outcome.SKIPPED and isinstance(step.order, Action)
            if violated or lacking or own.outcome is Outcome.FAILED:
                return
        whole = True
    finally:
        session.finish(early=not whole)


def _judge(
    scenario: Scenario, steps: Sequence[StepResult], mishap: tuple[Verdict, str] | None
) -> tuple[Verdict, str]:
    def told(step: StepResult) -> str:
        return f"{scenario.file}:{step.line}: {step.text}\n  {step.message}"

    failed = [(Verdict.FAILED, told(x)) for x in steps if x.outcome is Outcome.FAILED]
    skipped = [(Verdict.SKIPPED, told(x)) for x in steps if x.outcome is Outcome.SKIPPED]
    return next(filter(None, (*failed, mishap, *skipped)), (Verdict.PASSED, ""))
