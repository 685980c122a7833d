"""Many seeds, what they covered, and the first that broke a rule."""

from collections import Counter
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import TextIO

from gateway.config.load import load
from gateway.settings.cabinet import CabinetSettings
from gateway.times import SECOND
from hil_rig.safety.storm.play import Run, play
from hil_rig.safety.storm.shrink import scenario, shrunk
from hil_rig.safety.storm.weather import Weather
from hil_rig.safety.workers import shared_out

PROGRESS = 500


def run_seed(config: CabinetSettings, seed: int) -> Run:
    return play(config, partial(Weather, seed=seed))


def storm(
    config_for: Callable[[int], Path], seeds: range, jobs: int | None, out: TextIO, log: TextIO
) -> bool:
    """Whether every seed passed. All that goes to `out` is YAML, so a failure can be saved."""

    settings = cache(load)

    def work(seed: int) -> Run:
        run = run_seed(settings(config_for(seed)), seed)
        return run if run.broken else replace(run, steps=[])

    total, passed, failure = Run(), 0, None
    with closing(shared_out(work, seeds, jobs)) as runs:
        for seed, run in zip(seeds, runs, strict=True):
            total.covered += run.covered
            total.excused += run.excused
            total.length += run.length
            if run.broken:
                failure = seed, run
                break
            passed += 1
            if passed % PROGRESS == 0:
                print(f"storm: {passed} of {len(seeds)} seeds passed", file=log, flush=True)
    lines = _counts(f"Covered in {total.length // SECOND} simulated seconds", total.covered)
    lines += _counts("Wrong-side spells that this wiring cannot prevent", total.excused)
    if failure is None:
        which = f"seeds {seeds[0]} to {seeds[-1]}" if passed > 1 else f"seed {seeds[0]}"
        _comment([*lines, f"No rule was broken in {which}."], out)
        return True
    seed, run = failure
    print(f"storm: seed {seed} broke a rule; shrinking the run", file=log, flush=True)
    short = shrunk(settings(config_for(seed)), run)
    assert short.broken
    lines += [
        f'VIOLATION of "{short.broken.rule.value}" with seed {seed}:',
        f"  {short.broken.element} {short.broken.text}",
        f"Shrunk from {len(run.steps)} steps to {len(short.steps)}. Save this for `hil-rig run`.",
    ]
    _comment(lines, out)
    print(scenario(config_for(seed), seed, short), end="", file=out)
    return False


def _counts(title: str, counts: Counter[str]) -> list[str]:
    rows = [f"{count:9} {topic}" for topic, count in sorted(counts.items())]
    return [f"{title}:", *rows] if rows else []


def _comment(lines: list[str], out: TextIO) -> None:
    for line in lines:
        print("#", *line.splitlines(), file=out)
