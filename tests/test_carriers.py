"""One set of point and signal tests for every carrier, on both benches. No test knows which."""

import pytest

from gateway.protocols.sci import messages as m
from gateway.times import MS
from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.bench.daemon.scratch import relocate
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.point.machine import Obstruction
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.kinds.signal.plant import DeadLamp
from hil_rig.kinds.signal.verbs import aspect_of, show
from tests.carriers import CARRIERS
from tests.links import reports
from tests.probes import logged, moved
from tests.sites import element, site


@pytest.fixture(params=CARRIERS)
def link(request):
    return CARRIERS[request.param]


@pytest.fixture(params=[SimulatedBench, DaemonBench], ids=["simulated", "daemon"])
def bench(request, link, tmp_path):
    point, signal = element("mj81-parallel", move_timeout="1500ms"), element("three-aspect")
    config = site(tmp_path, links={"ixl": link}, W=point, S=signal)
    with request.param(relocate(config, tmp_path / "run")) as bench:
        bench.connect()
        yield bench


def test_commands_are_obeyed_and_faults_reported(bench):
    bench.run_until(lambda: (position_of(bench, "W"), aspect_of(bench, "S")) == ("normal", "stop"))
    assert not moved(bench.plant["W"])
    move(bench, "W", "reverse")
    show(bench, "S", "proceed")
    bench.run_until(
        lambda: (position_of(bench, "W"), aspect_of(bench, "S")) == ("reverse", "proceed")
    )
    assert (bench.plant["W"].position.name, bench.plant["S"].lit) == ("REVERSE", {"green"})

    bench.inject("S", DeadLamp("green"))
    bench.inject("W", Obstruction("frog"))
    move(bench, "W", "normal")
    bench.run_until(lambda: reports(bench, "W", m.MovementFailed) and not bench.coils("W"))
    assert (position_of(bench, "W"), aspect_of(bench, "S")) == ("no end position", "caution")
    assert not logged(bench, "is down")


@pytest.mark.slow_except(
    "simulated-rasta-udp",
    "simulated-rasta-tcp",
    "simulated-rasta-tls",
    "simulated-framed",
    "simulated-ktcs",
    "daemon-rasta-udp",
)
def test_without_the_link_a_throw_finishes_and_a_signal_goes_to_stop_and_stays(bench):
    show(bench, "S", "proceed")
    move(bench, "W", "reverse")
    bench.run_until(lambda: bench.plant["W"].moving and bench.plant["S"].lit == {"green"})
    bench.network.cut("ixl")
    bench.run_until(lambda: bench.plant["S"].lit == {"red"} and not bench.established("S"))
    bench.run_until(lambda: logged(bench, "link to IXL is down") and not bench.coils("W"))
    since = bench.now
    bench.network.restore("ixl")
    bench.connect()
    bench.run_for(100 * MS)
    assert (position_of(bench, "W"), aspect_of(bench, "S")) == ("reverse", "stop")
    assert [edge for edge in bench.trace if edge.time > since and edge.kind == "coil"] == []

    show(bench, "S", "caution")
    bench.run_until(lambda: aspect_of(bench, "S") == "caution")
    bench.stop()
    bench.run_until(lambda: bench.plant["S"].lit == {"red"} and not bench.established("S"))
