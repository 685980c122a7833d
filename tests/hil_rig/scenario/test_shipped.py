from dataclasses import replace

import pytest

from gateway.config.load import load
from gateway.reading.shipped import ETC
from hil_rig import cli
from hil_rig.scenario.conditions import CONDITIONS
from hil_rig.scenario.faults import FAULTS
from hil_rig.scenario.files import read_scenarios
from hil_rig.scenario.meanings import Action
from hil_rig.scenario.runner import run_scenario
from hil_rig.scenario.steps import VERBS, Expect, Never

SCENARIOS = read_scenarios()
EACH = pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda x: x.file.split("scenarios/")[-1])
ABOUT_DOING_NOTHING = "points/same-position.yaml", "track/virtual-block.yaml"


@EACH
def test_it_passes_on_the_simulated_clock(scenario):
    result = run_scenario(scenario)
    assert result.verdict == "passed", result.message


@EACH
def test_it_fails_if_its_last_expectation_is_forbidden(scenario):
    last = max(n for n, step in enumerate(scenario.steps) if isinstance(step.order, Expect))
    step = scenario.steps[last]
    never = replace(step, line=0, order=Never(step.order.condition, None))
    result = run_scenario(replace(scenario, steps=(never, *scenario.steps)))
    assert result.first_failure.line == 0


@pytest.mark.slow
def test_each_fails_without_its_actions():
    def idle(scenario):
        steps = tuple(step for step in scenario.steps if not isinstance(step.order, Action))
        return run_scenario(replace(scenario, steps=steps)).verdict

    unmoved = [each.file for each in SCENARIOS if idle(each) != "failed"]
    assert all(file.endswith(ABOUT_DOING_NOTHING) for file in unmoved), unmoved


def test_they_use_every_word_and_every_shipped_type():
    steps = [step.text.split() for each in SCENARIOS for step in each.steps]
    assert len(SCENARIOS) >= 60
    assert {words[0] for words in steps} == set(VERBS)
    # They all run on the daemon too, where no judge can say what is wrong-side.
    assert {words[1] for words in steps if words[0] == "expect"} == set(CONDITIONS) - {"wrong-side"}
    assert {words[1] for words in steps if words[0] == "inject"} == set(FAULTS)
    commanded = {
        load(each.config).elements[words[1]].type_name
        for each in SCENARIOS
        for words in (step.text.split() for step in each.steps)
        if words[0] in ("move", "show")
    }
    assert commanded == {path.stem for path in ETC.glob("*/*.yaml")}


@pytest.mark.slow
@pytest.mark.timeout(900)
def test_they_pass_against_the_real_daemon():
    assert cli.main(["run", "--bench", "daemon"]) == 0
