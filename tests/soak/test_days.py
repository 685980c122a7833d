"""Weeks on the simulated clock, past the wrap of RaSTA's 32-bit milliseconds."""

import pytest

from gateway.times import MS, SECOND
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.kinds.signal.verbs import aspect_of, show
from tests.sites import element, rasta, site
from tests.weight import weight

HOUR = 3600 * SECOND
WRAP = 2**32 * MS


def cabinet(folder, **times):
    elements = {"W1": element("mj81-parallel"), "S1": element("four-aspect")}
    return SimulatedBench(site(folder, links={"ixl": rasta(channels=2, **times)}, **elements))


def throw(bench):
    end = "reverse" if position_of(bench, "W1") == "normal" else "normal"
    move(bench, "W1", end)
    bench.run_until(lambda: position_of(bench, "W1") == end)


def connections(bench):
    return bench.cabinet.uplinks["ixl"].link.counters()["connections"]


@pytest.mark.parametrize("before", [10 * MS, 3 * SECOND])
def test_the_wrap_with_the_default_times_and_a_throw_under_way(tmp_path, before):
    bench = cabinet(tmp_path)
    bench._simulation.now = WRAP - 10 * SECOND
    with bench:
        bench.connect()
        show(bench, "S1", "proceed")
        bench.run_for(WRAP - before - bench.now)
        throw(bench)
        bench.run_for(10 * SECOND)
        assert bench.now > WRAP
        assert (aspect_of(bench, "S1"), connections(bench)) == ("proceed", 1)
        assert not bench.cabinet.alarms
        bench.network.cut("ixl")
        bench.run_for(2 * SECOND)
        assert bench.plant["S1"].lit == {"red"}


@pytest.mark.slow
@pytest.mark.soak
def test_fifty_days_leave_the_cabinet_no_heavier(tmp_path):
    """A throw each hour, and each day a lost link and a lost device. The last day has the wrap."""
    weights = []
    with cabinet(tmp_path, t_h="10s", t_max="40s") as bench:
        for day in range(50):
            bench.connect(HOUR)
            show(bench, "S1", "proceed")
            for hour in range(23):
                throw(bench)
                bench.run_for((day * 24 + hour + 1) * HOUR - bench.now)
            assert (aspect_of(bench, "S1"), connections(bench)) == ("proceed", day + 1)
            weights.append(weight(bench.cabinet))
            bench.network.cut("ixl")
            bench.unplug("plant")
            bench.run_for(HOUR // 2)
            bench.network.restore("ixl")
            bench.replug("plant")
            bench.run_for(HOUR // 2)
        assert bench.now > WRAP
    print(f"\nthe cabinet's objects: {weights[1]} bytes on day 2, {weights[-1]} on day 50")
    assert max(weights[25:]) <= max(weights[:25]) + 1024, "a counter may gain a digit, and no more"
