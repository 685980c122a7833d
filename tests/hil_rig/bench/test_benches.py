"""One set of tests for both benches, which is what keeps their interface the same."""

import signal

import pytest

from gateway.protocols.sci.messages import MovementFailed
from gateway.reading.shipped import ETC
from gateway.times import MS, SECOND
from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.bench.daemon.scratch import relocate
from hil_rig.bench.harness import BenchError
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.point.machine import Obstruction, Position
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.kinds.signal.plant import DeadLamp
from hil_rig.kinds.signal.verbs import aspect_of, show
from tests.hil_rig.cabinets import EXAMPLE, quick_example
from tests.links import reports
from tests.probes import logged, moved, process_of
from tests.sites import element, site


@pytest.fixture(params=[SimulatedBench, DaemonBench])
def bench(request, tmp_path):
    with request.param(relocate(quick_example(tmp_path), tmp_path / "run")) as bench:
        bench.connect()
        yield bench


def test_commands_reach_the_plant_and_reports_come_back(bench):
    bench.run_until(
        lambda: position_of(bench, "W21") == "normal" and aspect_of(bench, "S1") == "stop"
    )
    assert not moved(bench.plant["W21"])
    bench.network.cut("ixl", 0)
    move(bench, "W21", "reverse")
    show(bench, "S1", "proceed")
    bench.run_until(lambda: position_of(bench, "W21") == "reverse" and not bench.coils("W21"))
    bench.run_until(lambda: aspect_of(bench, "S1") == "proceed")
    assert bench.plant["W21"].position is Position.REVERSE
    assert bench.plant["S1"].lit == bench.coils("S1") == bench.contacts("S1") == {"green"}
    picked = [e.name for e in bench.trace if (e.element, e.kind, e.on) == ("W21", "coil", True)]
    assert sorted(picked) == ["WLR", "WR_R", "fMCR", "pMCR"]
    assert [edge.time for edge in bench.trace] == sorted(edge.time for edge in bench.trace)

    bench.inject("S1", DeadLamp("green"))
    bench.run_until(lambda: aspect_of(bench, "S1") == "caution" and logged(bench, "S1: green lamp"))
    bench.stop()
    bench.run_until(lambda: bench.plant["S1"].lit == {"red"} and not bench.established("S1"))


def test_an_unplugged_device_drops_its_outputs_and_is_found_again(bench):
    show(bench, "S1", "proceed")
    bench.run_until(lambda: aspect_of(bench, "S1") == "proceed")
    bench.unplug("plant")
    bench.run_until(
        lambda: position_of(bench, "W11") != "normal" and bench.plant["S1"].lit == {"red"}
    )
    bench.replug("plant")
    bench.run_until(
        lambda: position_of(bench, "W11") == "normal" and aspect_of(bench, "S1") == "stop"
    )
    assert not bench.coils("S1")


def test_a_cut_link_falls_and_a_restored_one_returns():
    with SimulatedBench(EXAMPLE) as bench:
        bench.connect()
        bench.network.cut("ixl")
        bench.run_for(60 * SECOND)
        assert position_of(bench, "W11") is None
        bench.network.restore("ixl")
        bench.connect()
        assert position_of(bench, "W11") == "normal"


def test_a_simulated_run_repeats_exactly_and_its_seed_matters():
    def run(seed):
        with SimulatedBench(EXAMPLE, seed=seed) as bench:
            bench.connect()
            bench.inject("W21", Obstruction("frog"))
            move(bench, "W21", "reverse")
            bench.run_for(20 * SECOND)
            assert len(reports(bench, "W21", MovementFailed)) == 1
            assert not reports(bench, "W21", MovementFailed, since=bench.now)
            return bench.trace, bench.log

    assert run(1) == run(1) != run(2)


def test_a_wait_in_vain_says_where_and_for_how_long():
    with SimulatedBench(EXAMPLE) as bench:
        began = bench.now
        with pytest.raises(BenchError, match=r"waited 250 ms in vain .*test_benches.py:\d+"):
            bench.run_until(lambda: False, 250 * MS)
        assert bench.now - began == 250 * MS


@pytest.mark.parametrize(
    ("act", "cause"),
    [
        (lambda bench: move(bench, "W9", "normal"), "no element 'W9', only W11, W21, S1"),
        (lambda bench: move(bench, "S1", "normal"), "S1 is not a point"),
        (lambda bench: move(bench, "W11", "left"), "no end 'left', only normal, reverse"),
        (lambda bench: show(bench, "S1", "go"), "no aspect 'go', only stop, caution, proceed"),
        (lambda bench: bench.network.cut("ixl", 2), "no channel 2"),
        (lambda bench: bench.unplug("board"), "no device 'board', only plant"),
    ],
)
def test_a_wrong_name_is_refused(act, cause):
    with SimulatedBench(EXAMPLE) as bench, pytest.raises(ValueError, match=cause):
        act(bench)


@pytest.mark.slow
def test_two_daemons_run_side_by_side_and_leave_nothing(tmp_path):
    one, other = (DaemonBench(relocate(EXAMPLE, tmp_path / name)) for name in "ab")
    with one, other:
        one.connect()
        other.connect()
        process_of(other).kill()
        other.run_until(lambda: process_of(other).poll() is not None)
    assert (process_of(one).returncode, process_of(other).returncode) == (0, -signal.SIGKILL)
    assert not list(tmp_path.glob("*/*.sock"))


def test_a_daemon_that_cannot_start_is_quoted(tmp_path):
    config = relocate(EXAMPLE, tmp_path)
    bench = DaemonBench(config)
    config.write_text("")
    with pytest.raises(BenchError, match=r"(?s)ended before it was ready.*file is empty"), bench:
        pass
    assert not list(tmp_path.glob("*.sock"))


def test_the_daemon_bench_refuses_a_link_that_leaves_loopback(tmp_path):
    config = tmp_path / "far.yaml"
    config.write_text(EXAMPLE.read_text().replace("127.0.0.1", "192.0.2.1"))
    with pytest.raises(BenchError, match=r"192\.0\.2\.1:8888; this bench needs loopback"):
        DaemonBench(config)  # never entered, so nothing is opened


def test_a_relocated_file_still_finds_its_own_type_files(tmp_path):
    (tmp_path / "own.yaml").write_text((ETC / "points/ns.yaml").read_text())
    config = tmp_path / "cabinet.yaml"
    config.write_text(EXAMPLE.read_text().replace("type: ns\n", "type: own.yaml\n"), "utf-16")
    before, after = SimulatedBench(config), SimulatedBench(relocate(config, tmp_path / "run"))
    assert before.settings.elements["W11"].design == after.settings.elements["W11"].design
    assert before.settings.links["ixl"].bearers != after.settings.links["ixl"].bearers


def test_active_low_lines_read_the_same_at_the_plant(tmp_path):
    config = tmp_path / "low.yaml"
    low = "socket: plant.sock, active_low: [S1.green, S1.red]"
    config.write_text(EXAMPLE.read_text().replace("socket: plant.sock", low))
    with DaemonBench(relocate(config, tmp_path / "run")) as bench:
        assert any(line.active_low for line in bench.settings.devices["plant"].outputs)
        bench.connect()
        assert not bench.trace
        show(bench, "S1", "proceed")
        bench.run_until(lambda: aspect_of(bench, "S1") == "proceed")
        assert bench.plant["S1"].lit == {"green"}


@pytest.mark.slow_except("SimulatedBench")
@pytest.mark.parametrize("kind", [SimulatedBench, DaemonBench])
def test_a_restart_waits_for_a_stop_that_takes_time(tmp_path, kind):
    config = site(tmp_path, S=element("four-aspect"))
    with kind(relocate(config, tmp_path / "run")) as bench:
        bench.connect()
        show(bench, "S", "reduce")
        bench.run_until(lambda: aspect_of(bench, "S") == "reduce")
        bench.stop()
        bench.restart()
        bench.run_until(lambda: aspect_of(bench, "S") == "stop")
        with pytest.raises(BenchError, match="running already"):
            bench.restart()
