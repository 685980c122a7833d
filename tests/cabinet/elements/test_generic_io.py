from itertools import pairwise

import pytest

from gateway.elements.generic_io.output_channel import Demand
from gateway.protocols.sci import messages as m
from gateway.times import MS, SECOND
from hil_rig.kinds.generic_io.verbs import input_state, output_state, set_input, set_outputs
from hil_rig.plant import faults
from tests.carriers import CARRIERS
from tests.links import reports
from tests.probes import logged
from tests.sites import generic_io, rasta

OUTPUTS = [
    "plain",
    {"name": "lamp", "monitor": "plant/lamp", "flash": "800ms", "duty": "25%"},
    {"name": "anti", "antivalent": "plant/anti2", "monitor": ["plant/anti", "plant/anti2"]},
    {"name": "equi", "equivalent": "plant/equi2"},
    {"name": "route", "wire": "none"},
]
INPUTS = [
    "key",
    {"name": "gate", "equivalent": "plant/gate2"},
    {"name": "door", "antivalent": "plant/door2"},
]
ALL_ON = dict.fromkeys(["plain", "lamp", "anti", "equi", "route"], "on")
ALL_COILS = {"plain", "lamp", "anti", "equi", "equi.validation"}


@pytest.fixture
def bench(connected):
    return connected(IO=generic_io(OUTPUTS, INPUTS))


def commanded(bench, states, wait=2 * SECOND):
    set_outputs(bench, "IO", states)
    bench.run_for(wait)
    return bench.coils("IO")


def history(bench, kind, place, sender="IO"):
    bench.run_for(2 * SECOND)
    return [each.channels[place].name.lower() for each in reports(bench, sender, kind)]


def alarms(bench):
    return [alarm.text for alarm in bench.cabinet.alarms.values()]


@pytest.mark.parametrize("dialect", ["bl4", "bl3"])
def test_start_up_reports_outputs_then_inputs_and_drives_nothing(connected, dialect):
    bench = connected(links={"ixl": rasta(dialect=dialect)}, IO=generic_io(OUTPUTS, INPUTS))
    assert reports(bench, "IO", m.OutputStates | m.InputStates) == [
        m.OutputStates((m.OutputState.NOT_DISTURBED,) * 5),
        m.InputStates((m.InputState.OFF,) * 3),
    ]
    assert not bench.trace
    assert not alarms(bench)


def test_each_kind_of_output_follows_its_command_which_is_not_acknowledged(bench):
    since = bench.now
    assert commanded(bench, ALL_ON) == ALL_COILS
    assert commanded(bench, {}) == {"anti.validation"}
    assert commanded(bench, {"anti": "on"}) == {"anti"}
    coils = [(x.name, x.on) for x in bench.trace if x.kind == "coil"]
    assert coils[-2:] == [("anti.validation", False), ("anti", True)]
    assert not reports(bench, "IO", object, since)


def test_flashing_keeps_its_beat_through_other_commands_and_is_no_fault(bench):
    for states in {}, {"plain": "on"}, {}:
        commanded(bench, {"lamp": "flashing", **states}, 1100 * MS)
    edges = [x.time for x in bench.trace if (x.kind, x.name) == ("coil", "lamp")]
    assert [late - early for early, late in pairwise(edges)] == [200 * MS, 600 * MS] * 4
    assert "lamp" not in commanded(bench, {})
    assert history(bench, m.OutputStates, 1) == ["not_disturbed"]


@pytest.mark.parametrize("state", ["on", "off"])
def test_flashing_is_ignored_where_it_is_not_configured(bench, state):
    before = commanded(bench, {"plain": state})
    assert commanded(bench, {"plain": "flashing"}) == before
    assert logged(bench, "plain flashing (ignored)")


@pytest.mark.parametrize("state", ["on", "flashing"])
def test_a_dead_relay_is_disturbed_and_waits_for_a_new_command(bench, state):
    bench.inject("IO", faults.DeadRelay("lamp"))
    assert commanded(bench, {"lamp": state, "plain": "on"}) == {"plain", "anti.validation"}
    assert history(bench, m.OutputStates, 1) == ["not_disturbed", "disturbed", "not_disturbed"]
    assert alarms(bench) == ["output lamp: relay does not follow its coil (lamp.monitor open)"]
    bench.repair("IO", faults.DeadRelay("lamp"))
    bench.run_for(SECOND)
    assert "lamp" not in bench.coils("IO")
    assert "lamp" in commanded(bench, {"lamp": "on"})
    assert not alarms(bench)


@pytest.mark.parametrize(("wire", "first"), [("anti", "on"), ("anti.validation", "off")])
def test_a_welded_relay_on_either_wire_bars_commands_until_it_drops(bench, wire, first):
    other = {"anti": "off" if first == "on" else "on"}
    commanded(bench, {"anti": first})
    bench.inject("IO", faults.Welded(wire))
    assert commanded(bench, other) == set()
    assert commanded(bench, {"anti": first}) == set()
    assert output_state(bench, "IO", "anti") == "disturbed"
    assert alarms(bench) == [f"output anti: relay does not follow its coil ({wire}.monitor made)"]
    bench.repair("IO", faults.Welded(wire))
    bench.run_for(SECOND)
    assert (output_state(bench, "IO", "anti"), bench.coils("IO")) == ("not disturbed", set())
    assert commanded(bench, {"anti": first}) == {wire}


@pytest.mark.parametrize("pulse", range(10, 100, 10))
def test_a_command_that_is_taken_back_at_once_is_no_fault(bench, pulse):
    commanded(bench, {"lamp": "on"}, pulse * MS)
    commanded(bench, {})
    assert history(bench, m.OutputStates, 1) == ["not_disturbed"]


def test_switch_all_off_takes_every_wire_and_gives_none_back(connected):
    bench = connected(IO=generic_io(OUTPUTS, switch_all_off=True))
    commanded(bench, ALL_ON)
    bench.inject("IO", faults.Welded("lamp"))
    assert commanded(bench, ALL_ON | {"lamp": "off"}) == set()
    assert commanded(bench, ALL_ON) == set()
    assert bench.cabinet.controllers["IO"].element.output_channels["route"].commanded is Demand.ON
    bench.repair("IO", faults.Welded("lamp"))
    bench.run_for(SECOND)
    assert not bench.coils("IO")
    assert commanded(bench, ALL_ON) == ALL_COILS


@pytest.mark.parametrize(
    "end",
    [
        lambda bench: bench.network.cut("ixl"),
        lambda bench: bench.interlocking("IO").close("IO", bench.now),
        lambda bench: bench.interlocking("IO").release_for_maintenance("IO", bench.now),
        lambda bench: bench.command("IO", m.SetOutputs((m.OutputCommand.ON,) * 4)),
        lambda bench: bench.stop(),
    ],
)
def test_without_the_interlocking_every_wire_is_off_and_no_command_stands(bench, end):
    route = bench.cabinet.controllers["IO"].element.output_channels["route"]
    commanded(bench, ALL_ON | {"lamp": "flashing", "anti": "off"})
    assert route.commanded is Demand.ON
    end(bench)
    bench.run_for(3 * SECOND)
    since = bench.now
    bench.network.restore("ixl")
    bench.run_for(15 * SECOND)
    assert (bench.coils("IO"), route.commanded) == (set(), None)
    assert not [edge for edge in bench.trace if edge.time >= since]


@pytest.mark.parametrize("carrier", CARRIERS)
def test_the_most_channels_work_on_every_link(connected, carrier):
    outputs, inputs = ([f"{side}{n}" for n in reversed(range(m.MAX_CHANNELS))] for side in "oi")
    bench = connected(links={"ixl": CARRIERS[carrier]}, IO=generic_io(outputs, inputs))
    set_input(bench, "IO", "i0")
    assert commanded(bench, {"o0": "on"}) == {"o0"}
    assert [name for name in inputs if input_state(bench, "IO", name) == "on"] == ["i0"]


def test_a_wrong_count_is_a_content_error(bench):
    bench.command("IO", m.SetOutputs((m.OutputCommand.ON,) * 6))
    bench.run_for(SECOND)
    assert reports(bench, "IO", m.ResetPdi) == [m.ResetPdi(m.ErrorClass.CONTENT)]
    assert logged(bench, "the command has 6 output channels, the element 5")
    assert not bench.trace


def test_a_lost_device_disturbs_its_channels_and_brings_no_output_back(bench):
    commanded(bench, ALL_ON)
    bench.unplug("plant")
    commanded(bench, ALL_ON)
    assert output_state(bench, "IO", "route") == "not disturbed"
    bench.replug("plant")
    assert history(bench, m.OutputStates, 0)[1] == "disturbed"
    assert history(bench, m.InputStates, 0) == ["off", "disturbed", "off"]
    assert set(bench.latest("IO", m.OutputStates).channels) == {m.OutputState.NOT_DISTURBED}
    assert not bench.coils("IO")
    assert not alarms(bench)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("place", "name"), list(enumerate(["key", "gate", "door"])))
def test_each_kind_of_input_reports_once_for_each_change(connected, seed, place, name):
    bench = connected(seed, IO=generic_io(inputs=INPUTS))
    set_input(bench, "IO", name)
    bench.run_for(SECOND)
    set_input(bench, "IO", name, on=False)
    assert history(bench, m.InputStates, place) == ["off", "on", "off"]


@pytest.mark.parametrize(
    ("name", "fault", "cause"),
    [
        ("gate", faults.ShortedContact("gate"), "equivalent (gate made, gate.validation open)"),
        (
            "door",
            faults.OpenContact("door.validation"),
            "antivalent (door open, door.validation open)",
        ),
    ],
)
def test_a_wrong_pair_is_disturbed_and_named(bench, name, fault, cause):
    bench.inject("IO", fault)
    bench.run_for(SECOND)
    assert input_state(bench, "IO", name) == "disturbed"
    assert alarms(bench) == [f"input {name}: not {cause}"]


def test_an_adjacent_system_reports_under_its_name_and_is_commanded_under_either(connected):
    bench = connected(IO=generic_io(["plain"], ["key"], system="CROSSING"))
    assert history(bench, m.InputStates, 0, "CROSSING") == ["off"]
    assert not reports(bench, "IO", m.InputStates)
    assert commanded(bench, {"plain": "on"}) == {"plain"}
    bench.command("IO", m.SetOutputs((m.OutputCommand.OFF,)))
    bench.run_for(SECOND)
    assert not bench.coils("IO")


def test_a_button_of_the_mmi_is_reported_and_is_disturbed_without_the_mmi(connected):
    buttons = generic_io(inputs=[{"name": "ack", "wire": "cab_bus/ack"}])
    bench = connected(cab_bus={"role": "atp1"}, IO=buttons)
    for down in False, True:
        bench.press("ack", down=down)
        bench.run_for(2 * SECOND)
    bench.bus.pair.cut()
    assert history(bench, m.InputStates, 0) == ["disturbed", "off", "on", "disturbed"]
