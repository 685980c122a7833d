"""Between `catch_up` and `caught_up` all is only noted, and nothing of it is lost."""

import pytest
import yaml

from gateway.cabinet.effects import Drive, Send
from gateway.protocols.broken_rail import BlockState
from gateway.protocols.sci import messages as m
from gateway.times import MS, SECOND
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.generic_io.verbs import input_state, set_input, set_outputs
from hil_rig.kinds.point.verbs import move
from hil_rig.kinds.signal.verbs import show
from tests.cabinet.rail.by_hand import ByHand
from tests.carriers import framed
from tests.links import reports
from tests.rail_site import BREAK
from tests.sites import element, generic_io, site

QUIET = {"ixl": framed()}


def test_two_stalls_before_all_is_read_count_as_one(connected):
    cabinet = connected(links=QUIET).cabinet
    for _ in range(2):
        cabinet.catch_up(30 * MS)
    assert cabinet.lapse.waited == 60 * MS
    cabinet.caught_up(SECOND)
    assert cabinet.lapse.waited == 0


@pytest.mark.parametrize("stalled", [False, True])
def test_a_break_that_may_have_waited_out_its_delay_is_reported_once_all_is_read(
    connected, stalled
):
    bench = connected(links=QUIET, W=element("ns", break_delay="30ms"))
    cabinet, edge = bench.cabinet, ("plant", {"W.NKR": False}, bench.now)
    if stalled:
        cabinet.catch_up(30 * MS)
    assert Send not in map(type, cabinet.sensed(*edge))
    assert (Send in map(type, cabinet.caught_up(bench.now))) is stalled


def test_a_break_is_told_to_the_detectors_as_soon_as_all_is_read(tmp_path):
    hand = ByHand(tmp_path, {})
    hand.write()
    hand.cabinet.catch_up(0)
    hand.taken(Send)
    hand.hear("down", BREAK)
    assert hand.told("up") == []
    hand.effects += hand.cabinet.caught_up(0)
    assert hand.told("up")[0].states[1] == BlockState.TDB


def test_an_output_whose_device_went_and_came_back_stays_off(connected):
    bench = connected(links=QUIET, IO=generic_io(["horn"]))
    set_outputs(bench, "IO", {"horn": "on"})
    bench.run_for(5 * MS)
    cabinet, now = bench.cabinet, bench.now
    cabinet.catch_up(30 * MS)
    assert Drive not in map(type, cabinet.device_lost("plant", "unplugged", now))
    cabinet.sensed("plant", {}, now)
    assert [each.on for each in cabinet.caught_up(now) if isinstance(each, Drive)] == [False]
    assert not cabinet.alarms


def test_each_command_that_waited_gets_its_own_answer(connected):
    bench = connected(links={"ixl": framed(dialect="bl3")}, W=element("ns"))
    since = bench.now
    bench.stall(100 * MS)
    for _ in range(3):
        move(bench, "W", "normal")
    bench.run_for(200 * MS)
    assert len(reports(bench, "W", m.PointPosition, since)) == 3


@pytest.fixture
def polled(tmp_path):
    """Two inputs with an on-delay, a track relay and a button, on a polled device."""
    inputs = [
        {"name": name, "wire": f"plant/GPIO{line}", "on_delay": "200ms"}
        for name, line in (("gate", 17), ("door", 18))
    ]
    bus = {"role": "mmi1", "buttons": {"ack": "plant/GPIO19"}}
    section = {"link": "ixl", "sections": {"T": {"relay": "plant/GPIO20"}}}
    path = site(tmp_path, links=QUIET, cab_bus=bus, IO=generic_io(inputs=inputs), D=section)
    document = yaml.safe_load(path.read_text()) | {"io": {"plant": {"driver": "rpi.gpio"}}}
    path.write_text(yaml.safe_dump(document))
    with SimulatedBench(path) as bench:
        bench.connect()
        yield bench


@pytest.mark.parametrize(("waited", "state"), [(0, "on"), (30 * MS, "off")])
def test_only_an_on_delay_that_was_running_unwatched_begins_again(polled, waited, state):
    set_input(polled, "IO", "door")
    polled.run_for(300 * MS)
    set_input(polled, "IO", "gate")
    polled.run_for(150 * MS)
    since = polled.now
    polled.cabinet.catch_up(waited)
    polled.cabinet.caught_up(since)
    polled.run_for(150 * MS)
    assert input_state(polled, "IO", "gate") == state
    assert {each.channels[1].name for each in reports(polled, "IO", m.InputStates, since)} <= {"ON"}
    assert polled.cabinet.controllers["IO"].debouncer.wake is None
    assert reports(polled, "T", m.OccupancyStatus, since) == []


@pytest.mark.parametrize(("waited", "obeyed"), [(600 * MS - 1, True), (600 * MS, False)])
def test_a_command_is_too_old_once_its_sender_has_missed_three_heartbeats(
    connected, waited, obeyed
):
    bench = connected(links={"ixl": framed(heartbeat="200ms")}, IO=generic_io(["horn"]))
    set_outputs(bench, "IO", {"horn": "on"})
    bench.cabinet.lapse.waited = waited
    bench.run_for(5 * MS)
    assert bool(bench.coils("IO")) is obeyed


@pytest.mark.parametrize(("stalled_for", "waits"), [(100 * MS, False), (600 * MS, True)])
def test_a_command_waits_for_a_settling_contact_only_if_a_time_is_running_out(
    connected, stalled_for, waits
):
    bench = connected(links=QUIET, S=element("three-aspect"))
    show(bench, "S", "caution")
    bench.run_for(2 * MS)
    bench.stall(stalled_for)
    show(bench, "S", "stop")
    bench.run_for(stalled_for + 5 * MS)
    assert bench.coils("S") == ({"yellow"} if waits else set())
    bench.run_for(20 * MS)
    assert bench.coils("S") == set()
