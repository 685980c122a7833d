from dataclasses import replace
from functools import partial

import pytest

from gateway.config.load import load
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.plant.faults import DeadRelay, OpenContact, ShortedContact, Welded
from hil_rig.safety.storm.season import run_seed
from hil_rig.scenario.benches import SIMULATED
from hil_rig.scenario.files import read_scenarios
from hil_rig.scenario.runner import run_scenario
from tests.hil_rig.kinds.signal.own_types import TYPES, own
from tests.sites import element, site, with_indications

SHIPPED = {
    "de-ks": with_indications("de-ks", "speed_40 ahead_60"),
    "uk-four-aspect": with_indications("uk-four-aspect", "junction_1"),
    "kr-home": element("kr-home"),
    "shunt": element("shunt"),
}


def faulty(fault, config):
    bench = SimulatedBench(config)
    bench.inject("X", fault)
    return bench


@pytest.mark.slow_except("shunt")
@pytest.mark.parametrize("kind", SHIPPED)
def test_any_broken_wire_fails_the_run(tmp_path, kind):
    config = site(tmp_path, X=SHIPPED[kind])
    run, signal = read_scenarios([config])[0], load(config).elements["X"]
    assert run_scenario(run).verdict == "passed"
    faults = [fault(x) for x in signal.inputs for fault in (OpenContact, ShortedContact)]
    faults += [fault(x) for x in signal.outputs for fault in (DeadRelay, Welded)]
    benches = {x: replace(SIMULATED, open=partial(faulty, x)) for x in faults}
    assert [x for x in faults if run_scenario(run, benches[x]).verdict != "failed"] == []


@pytest.mark.slow_except("subsidiary")
@pytest.mark.parametrize("name", TYPES)
def test_a_type_of_ones_own_is_accepted_and_weathers_a_storm(tmp_path, name):
    config = site(tmp_path, X=own(tmp_path, name, "dark"))
    assert {run_scenario(each).verdict for each in read_scenarios([config])} == {"passed"}
    assert [run_seed(load(config), seed).broken for seed in range(3)] == [None] * 3
