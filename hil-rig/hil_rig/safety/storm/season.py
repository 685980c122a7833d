"""Many seeds, what they covered, and the first that broke a rule."""

import sys
from collections import Counter
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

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


def storm(config_for: Callable[[int], Path], seeds: range, jobs: int | None) -> bool:
    """Whether every seed passed. Its standard output is all YAML, so a failure can be saved."""
    settings = cache(load)

    def work(seed: int) -> Run:
        run = run_seed(settings(config_for(seed)), seed)
        return run if run.broken else replace(run, steps=[])

    total = Run()
    with closing(shared_out(work, seeds, jobs)) as runs:
        for done, run in enumerate(runs, 1):
            total.covered += run.covered
            total.excused += run.excused
            total.length += run.length
            if run.broken:
                break
            if done % PROGRESS == 0:
                print(f"storm: {done} of {len(seeds)} seeds passed", file=sys.stderr, flush=True)
    lines = _counts(f"Covered in {total.length // SECOND} simulated seconds", total.covered)
    lines += _counts("Wrong-side spells that this wiring cannot prevent", total.excused)
    if not run.broken:
        which = f"seeds {seeds[0]} to {seeds[-1]}" if done > 1 else f"seed {seeds[0]}"
        _comment([*lines, f"No rule was broken in {which}."])
        return True
    seed = seeds[done - 1]
    print(f"storm: seed {seed} broke a rule; shrinking the run", file=sys.stderr, flush=True)
    short = shrunk(settings(config_for(seed)), run)
    assert short.broken
    lines += [
        f'VIOLATION of "{short.broken.rule.value}" with seed {seed}:',
        f"  {short.broken.element} {short.broken.text}",
        f"Shrunk from {len(run.steps)} steps to {len(short.steps)}. Save this for `hil-rig run`.",
    ]
    _comment(lines)
    print(scenario(config_for(seed), seed, short), end="")
    return False


def _counts(title: str, counts: Counter[str]) -> list[str]:
    rows = [f"{count:9} {topic}" for topic, count in sorted(counts.items())]
    return [f"{title}:", *rows] if rows else []


def _comment(lines: list[str]) -> None:
    for line in lines:
        print("#", *line.splitlines())
