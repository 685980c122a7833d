"""A whole cabinet that is stalled on the simulated clock. The seed sets the order of reading."""

from itertools import product

import pytest
import yaml

from gateway.cabinet.attendant import MAX_PASSES, Attendant
from gateway.cabinet.effects import Send
from gateway.protocols.sci import messages as m
from gateway.times import MS, SECOND
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.generic_io.verbs import set_input
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.kinds.signal.verbs import aspect_of, show
from hil_rig.kinds.track.verbs import occupy
from hil_rig.peers.interlocking_pdi import State as PdiState
from tests.carriers import CARRIERS, STREAMS, framed, ktcs
from tests.links import reports
from tests.probes import logged
from tests.rail_site import BREAK, closed, line
from tests.sites import element, generic_io, site, train_detection

SEEDS = pytest.mark.parametrize("seed", range(3))
LINKS = {**CARRIERS, "no-heartbeat": framed(), "two-lans": ktcs(lans=2)}
ENDINGS = {
    "link": lambda bench: bench.interlocking("W").stop(bench.now),
    "pdi": lambda bench: bench.interlocking("W").close("W", bench.now),
    "maintenance": lambda bench: bench.release_for_maintenance("W"),
}


def picked(bench, since=0):
    return [x.name for x in bench.trace if x.kind == "coil" and x.on and x.time >= since]


def occupancies(bench, since):
    return [x.occupancy.name for x in reports(bench, "T", m.OccupancyStatus, since)]


@pytest.mark.parametrize("stall", [70, 400, 1100])
@pytest.mark.parametrize(
    ("link", "ending"),
    # A ktcs peer sends no further telegram until the command has been acknowledged.
    [*product(["rasta-udp", "rasta-tcp", "framed"], ENDINGS), ("two-lans", "link")],
)
def test_a_command_with_the_end_of_its_connection_behind_it_moves_nothing(
    connected, link, ending, stall
):
    bench = connected(stall, links={"ixl": LINKS[link]}, W=element("ns"))
    bench.stall(stall * MS)
    move(bench, "W", "reverse")
    bench.run_for(10 * MS)
    ENDINGS[ending](bench)
    bench.run_for(3 * SECOND)
    assert picked(bench) == []


@pytest.mark.parametrize("link", STREAMS)
def test_nor_does_one_that_arrives_with_its_close_when_there_was_no_stall(connected, link):
    bench = connected(links={"ixl": STREAMS[link]}, W=element("ns"))
    move(bench, "W", "reverse")
    bench.network.hang_up("ixl")
    bench.run_for(3 * SECOND)
    assert picked(bench) == []


@pytest.mark.parametrize(
    ("link", "stall"),
    [("ktcs", 810), ("framed", 1510), ("no-heartbeat", 2010), ("rasta-udp", 1810)],
)
def test_a_command_that_has_grown_old_is_not_obeyed_though_no_close_comes(connected, link, stall):
    bench = connected(links={"ixl": LINKS[link]}, W=element("ns"))
    bench.stall(stall * MS)
    move(bench, "W", "reverse")
    bench.network.cut("ixl")
    bench.run_for(3 * SECOND)
    assert (picked(bench), list(bench.cabinet.alarms)) == ([], [("ixl", "link")])


@pytest.mark.parametrize("link", ["ktcs", "framed"])
def test_a_command_from_a_caller_that_waited_to_be_accepted_is_not_obeyed(connected, link):
    bench = connected(links={"ixl": {**LINKS[link], "dialect": "swapped"}}, W=element("ns"))
    order = bench.interlocking("W")._pdi("W").endpoint.write(m.MovePoint(m.Position.LEFT))
    bench.network.hang_up("ixl")
    bench.run_for(10 * MS)
    bench.stall(3 * SECOND)
    bench.run_until(lambda: bench.interlocking("W").state("W") is PdiState.WAIT_VERSION)
    body = b"\x01" * (link == "ktcs") + order
    bench.network.cut("ixl")
    bench._harness.send("ixl", 0, bench.settings.links["ixl"].protocol.envelope.wrap(1, body))
    bench.run_for(3 * SECOND)
    assert (picked(bench), len(logged(bench, "too long to be obeyed"))) == ([], 1)


@SEEDS
@pytest.mark.parametrize("link", LINKS)
def test_a_short_stall_only_delays_a_command_and_the_last_word_counts(connected, link, seed):
    signal = element("three-aspect")
    bench = connected(seed, links={"ixl": LINKS[link]}, W=element("ns"), S=signal)
    bench.stall(450 * MS)
    show(bench, "S", "proceed")
    show(bench, "S", "caution")
    move(bench, "W", "reverse")
    bench.run_for(6 * SECOND)
    assert (position_of(bench, "W"), aspect_of(bench, "S")) == ("reverse", "caution")
    assert (bench.cabinet.alarms, logged(bench, "is down")) == ({}, [])
    assert "ktcs" in LINKS[link]["type"] or "green" not in picked(bench)  # it sends one at a time


@SEEDS
@pytest.mark.parametrize("after", range(5, 300, 37))
def test_what_the_plant_did_in_time_is_not_judged_late(connected, seed, after):
    parts = {"W": element("mj81-parallel"), "S": element("four-aspect")}
    bench = connected(seed, links={"ixl": framed()}, **parts)
    move(bench, "W", "reverse")
    show(bench, "S", "proceed")
    bench.run_for(after * MS)
    bench.stall(1500 * MS)
    bench.run_for(9 * SECOND)
    assert (position_of(bench, "W"), aspect_of(bench, "S")) == ("reverse", "proceed")
    assert [each for each in bench.log.after(0) if each.startswith("ALARM")] == []


@SEEDS
def test_a_throw_that_was_not_yet_driven_does_not_begin_after_its_link_has_gone(connected, seed):
    bench = connected(seed, links={"ixl": ktcs()}, W=element("ns"))
    move(bench, "W", "reverse")
    bench.run_until(lambda: bench.coils("W"))
    bench.stall(3 * SECOND)
    bench.run_for(8 * SECOND)
    assert (picked(bench), position_of(bench, "W")) == (["WLR"], "normal")


@SEEDS
def test_a_command_that_waits_for_the_last_throw_to_release_dies_with_its_link(connected, seed):
    bench = connected(seed, links={"ixl": ktcs()}, W=element("ns"))
    move(bench, "W", "reverse")
    bench.run_until(lambda: bench.plant["W"].moving)
    bench.run_until(lambda: not bench.coils("W"))
    since = bench.now
    move(bench, "W", "normal")
    bench.run_until(lambda: logged(bench, "commanded to normal"))
    bench.stall(300 * MS)
    bench.network.hang_up("ixl")
    bench.run_for(5 * SECOND)
    assert (picked(bench, since), position_of(bench, "W")) == ([], "reverse")


def test_a_break_of_unknown_length_is_not_forgiven_by_break_delay(connected):
    bench = connected(W=element("ns", break_delay="50ms"))
    for stall, expected in (0, []), (150 * MS, ["NO_END", "RIGHT"]):
        since = bench.now
        if stall:
            bench.stall(stall)
        bench.force("W", "NKR", False)
        bench.run_for(stall - 20 * MS if stall else 30 * MS)
        bench.force("W", "NKR", None)
        bench.run_for(SECOND)
        seen = [x.position.name for x in reports(bench, "W", m.PointPosition, since)]
        assert [x.replace("UNINTENDED", "NO_END") for x in seen] == expected


@SEEDS
def test_a_status_that_was_asked_for_in_a_stall_knows_of_the_train(connected, seed):
    bench = connected(seed, D=train_detection({"T": "relay"}))
    bench.interlocking("D").close("D", bench.now)
    bench.run_for(SECOND)
    since = bench.now
    bench.interlocking("D").open("D", bench.now)
    bench.run_until(lambda: bench.cabinet.controllers["D"].pdi.state.name == "READY_FOR_INIT")
    bench.stall(400 * MS)
    occupy(bench, "T")
    bench.run_for(SECOND)
    assert set(occupancies(bench, since)) == {"OCCUPIED"}


def test_a_device_that_went_and_came_back_in_a_stall_stops_the_throw(connected):
    bench = connected(W=element("ns"))
    move(bench, "W", "reverse")
    bench.run_until(lambda: bench.plant["W"].moving)
    bench.stall(400 * MS)
    bench.unplug("plant")
    bench.replug("plant")
    bench.run_for(450 * MS)
    assert bench.cabinet.safe
    assert logged(bench, "throw stopped")


@pytest.mark.parametrize("slow", ["debounce", "on_delay"])
def test_a_polled_input_is_not_counted_across_a_time_in_which_nobody_looked(tmp_path, slow):
    keys = (
        {"debounce": "500ms", "switching_period": "1s", "prove_time": "1s"}
        if slow == "debounce"
        else {}
    )
    channel = {"name": "gate", "wire": "plant/GPIO17", **({} if keys else {slow: "500ms"})}
    path = site(tmp_path, IO=generic_io(inputs=[channel], **keys))
    document = yaml.safe_load(path.read_text()) | {"io": {"plant": {"driver": "rpi.gpio"}}}
    path.write_text(yaml.safe_dump(document))
    with SimulatedBench(path) as bench:
        bench.connect()
        set_input(bench, "IO", "gate", on=True)
        bench.run_for(100 * MS)
        bench.stall(700 * MS)
        for on in False, True:
            bench.run_for(340 * MS)
            set_input(bench, "IO", "gate", on=on)
        since = bench.now
        bench.run_until(lambda: reports(bench, "IO", m.InputStates, since))
        assert 500 * MS <= bench.now - since <= 600 * MS


@SEEDS
def test_a_broken_rail_that_waited_beside_a_command_holds_the_signal(connected, seed):
    bench = connected(seed, **line())
    bench.stall(400 * MS)
    show(bench, "S1", "proceed")
    bench.rail.detect("down", BREAK)
    bench.run_for(2 * SECOND)
    assert (picked(bench), closed(bench)) == ([], {1})


def test_normal_reports_that_waited_do_not_make_up_the_calm_before_a_block_is_cleared(connected):
    bench = connected(**line())
    bench.rail.detect("down", BREAK)
    bench.run_for(100 * MS)
    bench.stall(2500 * MS)
    bench.rail.detect("down")
    bench.network.cut("down")
    bench.run_for(2510 * MS)
    assert "still reports" in bench.clear(1)


def test_a_detector_whose_last_word_waited_out_a_long_stall_is_silent(connected):
    bench = connected(**line())
    bench.stall(3500 * MS)
    bench.rail.detect("down")
    bench.network.cut("down")
    bench.run_for(3510 * MS)
    assert ("down", "silence") in bench.cabinet.alarms


def test_a_flood_does_not_keep_the_timers_from_running(connected):
    class Flood:
        def unread(self):
            return True

    bench = connected(W=element("ns"))
    attendant, late = Attendant(bench.cabinet, Flood(), bench.now), bench.now + 500 * MS
    beats = [Send in map(type, attendant.tick(late)) for _ in range(MAX_PASSES + 1)]
    assert beats == [False] * MAX_PASSES + [True]


@SEEDS
@pytest.mark.parametrize(("up_for", "reported"), [(60, []), (2000, ["VACANT", "OCCUPIED"])])
def test_a_bob_that_ends_in_a_stall_is_not_counted_but_a_pick_is(connected, seed, up_for, reported):
    bench = connected(seed, D=train_detection({"T": "relay"}, debounce="180ms"))
    bench.force("D", "T.relay", False)
    bench.run_for(SECOND)
    since = bench.now
    bench.force("D", "T.relay", True)
    bench.run_for(30 * MS)
    bench.stall(400 * MS)
    bench.run_for((up_for - 30) * MS)
    bench.force("D", "T.relay", False)
    bench.run_for(SECOND)
    assert occupancies(bench, since) == reported
