import os

import pytest

from gateway.config.load import load
from gateway.protocols.cab_bus.records import PointState, SignalState
from gateway.times import SECOND
from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.bench.daemon.scratch import relocate
from hil_rig.bench.harness import BenchError
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.scenario.session import Session
from tests.hil_rig.cabinets import EXAMPLE
from tests.probes import logged
from tests.sites import element, site


def station(folder, port, role="atp1", more=""):
    config = folder / "station.yaml"
    config.write_text(f"version: 1\ncabinet: cab\ncab_bus: {{port: {port}, role: {role}{more}}}\n")
    return config


@pytest.fixture
def simulated():
    with SimulatedBench(EXAMPLE) as bench:
        bench.run_until(lambda: bench.bus.peer == "mmi1")
        yield bench


@pytest.mark.parametrize("kind", [SimulatedBench, DaemonBench])
def test_the_rigs_mmis_hear_the_gateway_and_stand_in_for_each_other(kind, tmp_path):
    with kind(relocate(EXAMPLE, tmp_path)) as bench:
        bus = bench.bus
        told = {"S1": SignalState("S1", 0x01, 0), "W21": PointState("W21", "right")}
        if kind is DaemonBench:  # a rig that is late for mmi1's slot would let mmi2 in too soon
            bus.pair.cut("mmi2")
        bench.run_until(lambda: bus.player("mmi1").heard == told)
        bus.pair.mend("mmi2")
        bus.kill("mmi1")
        assert (bus.peer, bus.player("mmi1").heard) == (None, {})
        bench.run_until(lambda: bus.player("mmi2").heard == told)
        bus.revive("mmi1")
        bus.pair.cut("mmi2")
        bench.run_until(lambda: bus.player("mmi1").heard == told and not bus.player("mmi2").heard)
    assert not os.path.lexists(tmp_path / "cab.tty")


@pytest.mark.parametrize("role", ["atp1", "atp2", "mmi1", "mmi2"])
def test_the_rig_plays_the_other_side_of_every_role(tmp_path, role):
    with SimulatedBench(station(tmp_path, "tty", role)) as bench:
        other = "mmi" if role.startswith("atp") else "atp"
        assert list(bench.bus.players) == [f"{other}1", f"{other}2"]
        bench.run_for(2 * SECOND)
        assert bench.bus.peer == f"{other}1"
        assert {each.name for each in bench.bus.pair.transmissions} == {role, f"{other}1"}
        assert bench.bus.pair.collisions == 0


def test_the_bus_connects_again_once_every_cut_is_mended(simulated):
    simulated.bus.pair.cut("mmi1")
    simulated.bus.pair.cut("atp1")
    simulated.run_for(2 * SECOND)
    assert simulated.bus.peer is None
    simulated.bus.pair.mend("mmi1")
    simulated.bus.pair.mend("atp1")
    simulated.bus.kill("mmi2")
    simulated.run_until(lambda: simulated.bus.peer == "mmi1", 2 * SECOND)


def test_doing_a_thing_twice_is_doing_it_once(simulated):
    bus = simulated.bus
    for act, name in [
        (bus.kill, "mmi1"),
        (bus.revive, "mmi1"),
        (simulated.unplug, "cab_bus"),
        (simulated.replug, "cab_bus"),
    ]:
        act(name)
        act(name)
    simulated.run_until(lambda: bus.peer, 2 * SECOND)
    assert len(logged(simulated, "cab_bus: adapter lost")) == 1


@pytest.mark.parametrize(
    ("act", "cause"),
    [
        (lambda b: b.bus.kill("atp1"), "no station of the rig 'atp1', only mmi1, mmi2"),
        (lambda b: Session(b).do("inject bus-cut atp2"), "unknown station 'atp2'"),
        (lambda b: Session(b).do("repair bus-cut mmi3"), "unknown station 'mmi3'"),
    ],
)
def test_a_wrong_station_is_refused(simulated, act, cause):
    with pytest.raises(ValueError, match=cause):
        act(simulated)


def test_a_cabinet_without_a_bus_says_so(tmp_path):
    bench = SimulatedBench(site(tmp_path, W=element("ns")))
    with pytest.raises(ValueError, match="test has no cab_bus"):
        bench.press("ack")


def test_relocating_moves_the_port_and_the_socket_and_nothing_else(tmp_path):
    more = f", socket: {tmp_path}/live.sock, baud: 57600"
    config = station(tmp_path, "/dev/serial/by-id/no-such-adapter", "mmi2", more)
    before, after = load(config).cab, load(relocate(config, tmp_path / "run")).cab
    assert (after.port, after.socket) == (tmp_path / "run/cab.tty", tmp_path / "run/cab.sock")
    assert after.bus == before.bus


def test_a_relocated_on_board_uart_becomes_a_pty_that_the_daemon_can_open(tmp_path):
    config = station(tmp_path, "uart", more=", kernel_rs485: true")
    with DaemonBench(relocate(config, tmp_path / "run")) as bench:
        bench.run_until(lambda: bench.bus.peer or logged(bench, "adapter lost"))
        assert not logged(bench, "adapter lost")


# These benches are never entered, so nothing is opened even if one is not refused.


def test_the_daemon_bench_refuses_a_port_under_dev(tmp_path):
    (tmp_path / "devices").symlink_to("/dev")
    for port in "/dev/serial/by-id/no-such-adapter", "devices/no-such-adapter":
        with pytest.raises(BenchError, match="no-such-adapter lies under /dev"):
            DaemonBench(station(tmp_path, port))


def test_the_daemon_bench_refuses_a_port_that_exists(tmp_path):
    (tmp_path / "file").write_text("kept")
    (tmp_path / "link").symlink_to(tmp_path / "unplugged")
    for port in "file", "link":
        with pytest.raises(BenchError, match=f"{port} exists already"):
            DaemonBench(station(tmp_path, port))
    assert (tmp_path / "file").read_text() == "kept"
