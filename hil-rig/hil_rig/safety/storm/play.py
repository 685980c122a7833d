"""One run on a fresh bench, under the judge."""

import traceback
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache

from gateway.settings.cabinet import CabinetSettings
from gateway.times import MS
from hil_rig.bench.core import Bench
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.safety.judge.cabinet import Judge
from hil_rig.safety.rules import Rule, Spell
from hil_rig.safety.storm.draws import Draw, wait
from hil_rig.scenario.meanings import Action
from hil_rig.scenario.results import Outcome
from hil_rig.scenario.session import Session
from hil_rig.scenario.steps import Step, faults_after, read_step

RECOVERY = 1500 * MS
"""After a repair, so that the next fault is not in effect a second one."""


@dataclass(slots=True)
class Run:
    steps: list[Draw] = field(default_factory=list)
    """Those that were played, up to the first broken rule."""
    broken: Spell | None = None
    covered: Counter[str] = field(default_factory=Counter)
    excused: Counter[str] = field(default_factory=Counter)
    """Spells, by the title of their limit."""
    length: int = 0


def play(config: CabinetSettings, draws: Callable[[Bench], Iterable[Draw]]) -> Run:
    """Steps that make no sense when their time comes are left out."""
    run, bench = Run(), SimulatedBench(config)
    judge = Judge(bench)
    try:
        with bench:
            bench.connect()
            _Player(bench, judge, run).play(draws(bench))
            run.excused.update(each.limit.title for each in judge.spells if each.limit)
            run.broken = run.broken or judge.broken
            run.covered.update(judge.seen)
    except Exception as error:  # whatever the cabinet raises is a finding
        text = "".join(traceback.format_exception_only(error)).splitlines()[0]
        run.broken = run.broken or Spell(Rule.RUNS, bench.settings.name, text, bench.now)
    run.length = bench.now
    return run


class _Player:
    def __init__(self, bench: Bench, judge: Judge, run: Run) -> None:
        self._bench = bench
        self._judge = judge
        self._run = run
        self._session = Session(bench)
        self._read = cache(lambda text: read_step(text, bench.settings))
        self._sound_at: dict[str, int | None] = {}

    def play(self, draws: Iterable[Draw]) -> None:
        run = self._run
        for draw in draws:
            if draw.time:
                self._wait(draw.time)
            elif self._admits(draw, step := self._read(draw.text)):
                run.steps.append(draw)
                self._act(draw, step)
            if run.broken or self._judge.broken:
                return

    def _wait(self, time: int) -> None:
        """It is kept as one with the wait before it, and only as far as it went."""
        bench, steps = self._bench, self._run.steps
        start = bench.now - (steps.pop().time if steps and steps[-1].time else 0)
        try:
            bench.run_for(time, unless=lambda: self._judge.broken)
        finally:
            steps.append(wait(max(bench.now - start, 1)))

    def _admits(self, draw: Draw, step: Step) -> bool:
        bench = self._bench
        assert isinstance(step.order, Action)
        try:
            faults_after(step.order, self._session.faults)
        except ValueError:
            return False
        if draw.breaks:
            sound_at = self._sound_at.get(draw.breaks, 0)
            return sound_at is not None and sound_at <= bench.now
        if draw.commands:
            return bench.established(draw.commands)
        return bench.running or not draw.stalls

    def _act(self, draw: Draw, step: Step) -> None:
        bench, run = self._bench, self._run
        result = self._session.perform(step)[0]
        if result.outcome is Outcome.FAILED:
            run.broken = Spell(Rule.RUNS, bench.settings.name, result.message, bench.now)
        if draw.topic:
            run.covered[draw.topic] += 1
        if draw.breaks:
            self._sound_at[draw.breaks] = None
        if draw.mends:
            self._sound_at[draw.mends] = bench.now + RECOVERY
