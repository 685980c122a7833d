from dataclasses import replace
from functools import partial

import pytest

from gateway.config.load import load
from gateway.elements.signal.behaviour import Signal
from gateway.reading.shipped import ETC
from hil_rig import cli
from hil_rig.bench.daemon.scratch import relocate
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.plant.faults import DeadRelay, FalseFeed, OpenContact, ShortedContact
from hil_rig.scenario.benches import SIMULATED
from hil_rig.scenario.files import SHIPPED, read_scenarios
from hil_rig.scenario.runner import run_scenario
from tests.rail_site import line
from tests.sites import element, rasta, site

CABINETS = sorted([*ETC.glob("*.yaml"), *SHIPPED.glob("cabinets/*.yaml")])


def failures(config):
    results = map(run_scenario, read_scenarios([config]))
    return [result.message for result in results if result.verdict != "passed"]


def faulty(name, fault, config):
    bench = SimulatedBench(config)
    bench.inject(name, fault)
    return bench


@pytest.mark.slow_except("generic-io", "ktcs", "north-throat", "track-sections")
@pytest.mark.parametrize("config", CABINETS, ids=lambda path: path.stem)
def test_each_example_is_accepted_with_a_run_at_the_line_of_each_element(config):
    assert not failures(config)
    lines = config.read_text().split("\n")
    keys = {lines[x.steps[0].line - 1].split(":")[0].strip() for x in read_scenarios([config])}
    assert keys >= load(config).elements.keys()


def test_a_type_of_ones_own_and_slow_times_are_accepted(tmp_path):
    manual = (ETC.parent / "docs/types.md").read_text()
    (tmp_path / "own.yaml").write_text(manual.split("```yaml\n")[1].split("```")[0])
    inputs = "WR_N WR_R WLR pMCR pNKR pRKR pLocked hNKR hRKR mains battery"
    config = site(
        tmp_path,
        links={"ixl": rasta(channels=2, t_max="6s", t_h="1s")},
        W1=element("own.yaml", "WR WLR pMCR", inputs, prove_time="2s", debounce="400ms"),
        S1=element("five-aspect", prove_time="2s", debounce="400ms"),
    )
    assert not failures(config)


def test_overlapping_detectors_are_accepted(tmp_path):
    assert not failures(site(tmp_path, **line()))


@pytest.mark.slow_except("track-sections")
@pytest.mark.parametrize("name", ["north-throat", "generic-io", "track-sections", "axle-counters"])
def test_any_broken_wire_fails_the_run_of_its_element(name):
    config = ETC / f"{name}.yaml"
    runs = {each.title.split()[2]: each for each in read_scenarios([config])}
    missed = []
    for each in load(config).elements.values():
        contacts = [x for x, wire in each.inputs.items() if wire.device != "cab_bus"]
        faults = [kind(x) for x in contacts for kind in (OpenContact, ShortedContact)]
        for fault in *faults, *map(DeadRelay, each.outputs):
            kind = replace(SIMULATED, open=partial(faulty, each.name, fault))
            if run_scenario(runs[each.name], kind).verdict != "failed":
                missed.append(fault)
    # Nothing monitors that relay, and only its coil is watched.
    assert missed in ([], [DeadRelay("warning")])


def test_a_signal_that_clears_with_another_elements_coil_fails_that_elements_run():
    def crossed(config):
        bench, feeds = SimulatedBench(config), [FalseFeed("green")]
        bench.observers.append(
            lambda: feeds and bench.coils("W11") and bench.inject("S1", feeds.pop())
        )
        return bench

    run = read_scenarios([ETC / "north-throat.yaml"])[0]
    assert "green lamp of S1 is lit" in run_scenario(run, replace(SIMULATED, open=crossed)).message


def test_a_signal_that_shows_proceed_on_its_way_to_caution_is_not_accepted(monkeypatch):
    show, tick = Signal.show, Signal.tick

    def overshoot(signal, aspect, now, **keys):
        signal.owed = aspect if aspect.name == "caution" else None
        show(signal, signal.design.aspects[-1] if signal.owed else aspect, now, **keys)

    def come_back(signal, now):
        tick(signal, now)
        if getattr(signal, "owed", None) and signal.picture.aspect is signal.target:
            signal.head.target, signal.owed = signal.owed, None
            tick(signal, now)

    monkeypatch.setattr(Signal, "show", overshoot)
    monkeypatch.setattr(Signal, "tick", come_back)
    (failure,) = failures(ETC / "ktcs.yaml")
    assert "S1 really shows green" in failure


def test_a_copy_on_wires_keeps_each_lines_polarity(tmp_path):
    config = tmp_path / "pi.yaml"
    config.write_text((ETC / "pi-relay-board.yaml").read_text().replace("GPIO12", "J8 pin=12"))
    before = load(config).devices["pi"]
    after = load(relocate(config, tmp_path / "run", onto_wires=True)).devices["pi"]
    assert after.typed["driver"] == "wire"
    for old, new in (before.outputs, after.outputs), (before.inputs, after.inputs):
        assert [x.active_low for x in old] == [x.active_low for x in new]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["pi-relay-board", "canopen"])
def test_a_cabinet_of_real_hardware_is_accepted_on_the_daemon_bench(name):
    assert cli.main(["run", str(ETC / f"{name}.yaml"), "--bench", "daemon"]) == 0
