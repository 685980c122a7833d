"""From a run that broke a rule to a short one that breaks the same rule at the same element."""

from pathlib import Path

import yaml

from gateway.settings.cabinet import CabinetSettings
from gateway.times import MS, SECOND
from hil_rig.safety.storm.draws import Draw, wait
from hil_rig.safety.storm.play import Run, play

MAX_TRIES = 1500
_ROUND = 1 * SECOND, 100 * MS, 10 * MS
_TAIL = wait(30 * SECOND)
"""A changed run may take longer to show its fault."""


class _Shrinker:
    def __init__(self, config: CabinetSettings, run: Run) -> None:
        self.best = run
        self._config = config
        self._tries = 0

    def attempt(self, steps: list[Draw]) -> bool:
        if self._tries >= MAX_TRIES:
            return False
        self._tries += 1
        run, wanted = play(self._config, lambda _: [*steps, _TAIL]), self.best.broken
        assert wanted
        if not run.broken or (run.broken.rule, run.broken.element) != (wanted.rule, wanted.element):
            return False
        self.best = run
        return True

    @property
    def steps(self) -> list[Draw]:
        """Without the last wait."""
        steps = self.best.steps
        return steps[:-1] if steps and steps[-1].time else steps

    def drop_actions(self) -> None:
        """The waits stay, so that what is left happens when it did."""
        size = len(self.steps)
        while size:
            at = 0
            while places := [n for n, x in enumerate(self.steps) if not x.time][at : at + size]:
                if not self.attempt([x for n, x in enumerate(self.steps) if n not in places]):
                    at += size
            size //= 2

    def drop_stretches(self) -> None:
        for size in 4, 3, 2, 1:
            at = 0
            while at + size <= len(steps := self.steps):
                at += not self.attempt(steps[:at] + steps[at + size :])

    def round_waits(self) -> None:
        at = 0
        while at < len(steps := self.steps):
            time = steps[at].time
            shorter = {*_ROUND, *(time // unit * unit for unit in _ROUND)}
            for each in sorted(x for x in shorter if 0 < x < time):
                if self.attempt([*steps[:at], wait(each), *steps[at + 1 :]]):
                    break
            at += 1


def shrunk(config: CabinetSettings, run: Run) -> Run:
    shrinker, before = _Shrinker(config, run), None
    while shrinker.steps != before:
        before = shrinker.steps
        shrinker.drop_actions()
        shrinker.drop_stretches()
        shrinker.round_waits()
    return shrinker.best


def scenario(config: Path, seed: int, run: Run) -> str:
    """A file for `hil-rig run`, which fails as the run did."""
    assert run.broken
    document = {
        "version": 1,
        "title": f"Seed {seed} breaks the rule: {run.broken.rule.value}",
        "cabinet": str(config.resolve()),
        "steps": ["never wrong-side", *(each.text for each in run.steps)],
    }
    return yaml.safe_dump(document, sort_keys=False, allow_unicode=True, width=float("inf"))
