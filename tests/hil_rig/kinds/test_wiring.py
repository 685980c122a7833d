from dataclasses import replace

import pytest
import yaml

from gateway.config.load import load
from gateway.elements.logic import AllOf, AnyOf, Not
from gateway.elements.point.design import Detection, Machine, Relay
from gateway.protocols.sci.messages import Level, SetLuminosity
from gateway.reading.shipped import ETC
from gateway.times import SECOND
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.kinds.signal.verbs import aspect_of, show
from hil_rig.kinds.table import derive
from hil_rig.plant.apparatus import Apparatus
from tests.hil_rig.cabinets import EXAMPLE
from tests.sites import CHANNELS


def mj81_with(**changes):
    settings = load(EXAMPLE)
    point = settings.elements["W21"]
    point = replace(point, design=replace(point.design, **changes))
    return derive(replace(settings, elements={"W21": point}))["W21"]


def made_during_a_throw(wiring, names):
    """Which of these contacts are made in normal, in mid-stroke and in reverse."""
    point = Apparatus("W21", wiring)
    for coil in point.coils:
        point.drive(coil, coil != "WR_N", 0)
    seen = []
    for time in 0, SECOND, 10 * SECOND:
        point.advance(time)
        seen.append("".join(name for name in names if point.contacts[name]))
    return seen


@pytest.mark.parametrize(
    ("normal", "reverse", "made"),
    [
        (AllOf(("a", "b")), "c", ["ab", "", "c"]),
        (AnyOf(("a", "b")), "c", ["ab", "", "c"]),
        (AllOf(("a", Not("b"))), "c", ["a", "b", "bc"]),
        (AllOf(("a", "c", Not("b"))), AllOf(("b", "c", Not("a"))), ["ac", "", "bc"]),
        (Not(AnyOf(("a", "b"))), Not("c"), ["c", "abc", "ab"]),
    ],
)
def test_a_circuit_becomes_front_and_back_contacts(normal, reverse, made):
    wiring = mj81_with(machines=(Machine("only", Detection(normal, reverse)),))
    assert made_during_a_throw(wiring, "abc") == made


def test_a_contact_that_a_machine_borrows_stays_the_relays():
    machine = Machine("only", Detection(AllOf(("a", Not("c"))), "b"))
    wiring = mj81_with(machines=(machine,), lock=Relay("WLR", "c"))
    assert made_during_a_throw(wiring, "abc") == ["a", "c", "bc"]


@pytest.mark.parametrize("timeout", [SECOND, 12 * SECOND, 60 * SECOND])
def test_any_number_of_machines_differ_in_travel_and_fit_the_time_out(timeout):
    machines = tuple(Machine(f"m{n}", Detection(f"n{n}", f"r{n}")) for n in range(8))
    point = mj81_with(machines=machines, move_timeout=timeout, min_travel=timeout // 12)
    travels = {machine.travel for machine in point.machines}
    assert len(travels) == 8
    assert max(travels) < timeout / 2


def cabinet_with(folder, section, element, outputs, inputs):
    cabinet = yaml.safe_load(EXAMPLE.read_text())
    del cabinet["points"], cabinet["signals"], cabinet["cab_bus"]
    element |= {
        "link": "ixl",
        "outputs": {name: f"plant/{name}" for name in outputs},
        "inputs": {name: f"plant/{name}" for name in inputs},
    }
    config = folder / "cabinet.yaml"
    config.write_text(yaml.safe_dump(cabinet | {section: {"E": element}}))
    return config


@pytest.mark.parametrize("drive", [["WR_N", "WR_R"], ["WR"]])
@pytest.mark.parametrize(
    ("kind", "relays", "detection"),
    [
        ("ns", ["WLR"], ["NKR", "RKR"]),
        ("ns-am", ["WLR"], ["NKR", "RKR"]),
        ("mj81-separate", ["WLR", "MCR"], ["NKR", "RKR"]),
        ("mj81-parallel", ["WLR", "pMCR", "fMCR"], ["pNKR", "pRKR", "fNKR", "fRKR"]),
    ],
)
def test_each_shipped_point_goes_there_and_back(tmp_path, drive, kind, relays, detection):
    point = {"type": kind, "normal_is": "left"}
    inputs = ["WR_N", "WR_R", *relays, *detection]
    with SimulatedBench(cabinet_with(tmp_path, "points", point, drive + relays, inputs)) as bench:
        bench.connect()
        for end in "reverse", "normal":
            move(bench, "E", end)
            bench.run_for(5 * SECOND)
            assert position_of(bench, "E") == bench.plant["E"].position.value == end
            assert not bench.coils("E")


@pytest.mark.parametrize("kind", sorted(path.stem for path in ETC.glob("signals/*.yaml")))
@pytest.mark.usefixtures("filmed")
def test_each_shipped_signal_shows_each_of_its_aspects(tmp_path, kind):
    described = yaml.safe_load((ETC / f"signals/{kind}.yaml").read_text())
    config = cabinet_with(tmp_path, "signals", {"type": kind}, *map(str.split, CHANNELS[kind]))
    with SimulatedBench(config) as bench:
        bench.connect()
        for name, aspect in described["aspects"].items():
            show(bench, "E", name)
            bench.run_for(2 * SECOND)
            lamps, flashing = bench.plant["E"].sight.look
            seen = {f"flashing {lamp}" if lamp in flashing else lamp for lamp in lamps}
            assert (aspect_of(bench, "E"), seen) == (name, set(aspect["lamps"]))
        assert {"yellow2"} not in [picture.lit for picture in bench.plant["E"].pictures]


def test_a_signal_gets_the_dark_and_night_relays_that_are_wired(tmp_path):
    outputs, inputs = ["yellow", "green", "dark", "night"], ["red", "yellow", "green", "night"]
    config = cabinet_with(tmp_path, "signals", {"type": "three-aspect"}, outputs, inputs)
    with SimulatedBench(config) as bench:
        bench.connect()
        bench.command("E", SetLuminosity(Level.NIGHT))
        show(bench, "E", "stop", dark=True)
        bench.run_for(2 * SECOND)
        assert (aspect_of(bench, "E"), bench.plant["E"].lit) == ("dark", set())
        plant = bench.plant["E"]
        assert plant.relays[plant.wiring.dimmer.coil].up
        assert bench.contacts("E") == {"night"}
