"""`hil-rig demo`: one scenario on the example cabinet, told as it runs against the real daemon."""

from dataclasses import replace

from gateway.times import SECOND
from hil_rig.bench.harness import BenchError
from hil_rig.scenario.benches import DAEMON
from hil_rig.scenario.files import SHIPPED, read_scenarios
from hil_rig.scenario.meanings import Action
from hil_rig.scenario.results import Outcome, StepResult, Verdict
from hil_rig.scenario.runner import run_scenario
from hil_rig.scenario.steps import Expect, Never, Remark, Step

TOUR = SHIPPED / "tour.yaml"
PATIENCE = 10 * SECOND
"""A first impression must not depend on an idle machine."""


def main() -> int:
    (tour,) = read_scenarios([TOUR])
    print(f"fieldgate runs {tour.config.name}. The plant, interlocking and cab bus are simulated.")
    print("'>' is a step that the bench takes; 'ok' is an outcome that was checked.", flush=True)
    result = run_scenario(tour, replace(DAEMON, slack=PATIENCE), _tell)
    if result.verdict is not Verdict.PASSED:
        raise BenchError(result.message)
    print(f"\nAll {sum(step.is_check for step in tour.steps)} checks held.")
    print(f"This was the scenario {TOUR}; `hil-rig run` runs all the shipped ones.")
    return 0


def _tell(step: Step, result: StepResult) -> None:
    if result.outcome is not Outcome.PASSED or result.end is None:
        return
    clock = f"{result.end / SECOND:7.2f} s"
    match step.order:
        case Remark(text):
            print(f"\n{text}", flush=True)
        case Action():
            print(f"{clock}  >   {step.text}", flush=True)
        case Expect() | Never():
            print(f"{clock}  ok  {result.message}", flush=True)
