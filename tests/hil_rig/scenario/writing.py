"""Scenario files for tests. The first step is on line 4."""

import json

from hil_rig.scenario.benches import SIMULATED
from hil_rig.scenario.files import read_scenarios
from hil_rig.scenario.runner import run_scenario


def write(folder, *steps, cabinet="north-throat", name="case"):
    path = folder / f"{name}.yaml"
    lines = "".join(f"  - {json.dumps(step, ensure_ascii=False)}\n" for step in steps)
    path.write_text(f"version: 1\ncabinet: {cabinet}\nsteps:\n{lines}", encoding="utf-8")
    return path


def play(folder, *steps, kind=SIMULATED, **keys):
    (scenario,) = read_scenarios([write(folder, *steps, **keys)])
    return run_scenario(scenario, kind)


def outcomes(result):
    return [str(step.outcome) for step in result.steps]
