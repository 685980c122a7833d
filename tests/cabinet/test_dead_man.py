import pytest

from gateway.cabinet.cabinet import Cabinet
from gateway.cabinet.effects import Drive
from gateway.config.load import load
from gateway.protocols.sci.messages import MovementFailed
from gateway.times import MS, SECOND
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.kinds.signal.verbs import aspect_of, show
from tests.links import reports
from tests.sites import element, site


def test_the_line_toggles_twice_a_period_and_only_when_the_loop_ticks(tmp_path):
    cabinet = Cabinet(load(site(tmp_path, dead_man="200ms")), lambda: 1)
    assert cabinet.sensed("plant", {}, 0) == []
    edges = []
    while (now := cabinet.wake) < 400 * MS:
        edges += ((now // MS, x.on) for x in cabinet.tick(now) if isinstance(x, Drive))
    assert edges == [(0, True), (100, False), (200, True), (300, False)]


def toggled(tmp_path, *ticks):
    """After each tick, in ms: the level it drove, if any, and whether the outputs are dropped."""
    cabinet = Cabinet(load(site(tmp_path, dead_man="200ms")), lambda: 1)
    cabinet.sensed("plant", {}, 0)
    return [
        ([x.on for x in cabinet.tick(at * MS) if isinstance(x, Drive)], bool(cabinet.alarms))
        for at in ticks
    ]


@pytest.mark.parametrize(("rise", "outcome"), [(400, ([True], False)), (401, ([], True))])
def test_two_short_delays_between_rising_edges_count_as_one_long_one(tmp_path, rise, outcome):
    assert toggled(tmp_path, 0, 250, rise) == [([True], False), ([False], False), outcome]


def test_the_outputs_are_given_back_only_with_a_rising_edge(tmp_path):
    assert toggled(tmp_path, 0, 1000, 1200, 1300)[2:] == [([False], True), ([True], False)]


def test_losing_the_dead_mans_own_device_drops_the_outputs_of_every_other(tmp_path):
    path = site(tmp_path, dead_man="200ms", W=element("ns"), S=element("three-aspect"))
    text = path.read_text().replace("plant/alive", "own/alive")
    path.write_text(text.replace("io:\n", "io:\n  own: {driver: wire, socket: own.sock}\n"))
    with SimulatedBench(path) as bench:
        bench.connect()
        move(bench, "W", "reverse")
        show(bench, "S", "proceed")
        bench.run_until(lambda: bench.plant["W"].moving and aspect_of(bench, "S") == "proceed")
        bench.unplug("own")
        assert bench.cabinet.safe
        bench.run_for(1 * SECOND)
        since = bench.now
        bench.replug("own")
        bench.run_for(5 * SECOND)
        assert [edge for edge in bench.trace if edge.time >= since] == []
        assert len(reports(bench, "W", MovementFailed)) == 1
        move(bench, "W", "normal")
        bench.run_until(lambda: position_of(bench, "W") == "normal")


def test_the_outputs_are_dropped_as_the_stall_ends_though_no_contact_has_moved(connected):
    bench = connected(dead_man="400ms", S=element("three-aspect"))
    show(bench, "S", "proceed")
    bench.run_for(SECOND - bench.now % (400 * MS) + 50 * MS)
    assert bench.coils("S") == {"green"}
    bench.stall(600 * MS)
    bench.run_until(lambda: ("dead_man", "feed") in bench.cabinet.alarms)
    assert bench.cabinet.safe


def test_outputs_that_are_given_back_as_a_second_stall_ends_can_be_used(connected):
    bench = connected(dead_man="400ms", S=element("three-aspect"))
    bench.run_for(SECOND)
    bench.stall(700 * MS)
    bench.run_for(SECOND)
    assert ("dead_man", "feed") in bench.cabinet.alarms
    bench.stall(150 * MS)
    bench.run_for(3 * SECOND)
    bench.connect()
    assert bench.cabinet.alarms == {}
    show(bench, "S", "caution")
    bench.run_until(lambda: aspect_of(bench, "S") == "caution")
