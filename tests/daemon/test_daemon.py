import signal
import socket
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest

from gateway.protocols.sci import messages as m
from gateway.times import MS, SECOND
from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.bench.daemon.wire_server import WireServer
from hil_rig.bench.sockets.udp import UdpEnd
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.kinds.signal.verbs import aspect_of, show
from tests.probes import logged, process_of
from tests.sites import element, rasta

CRASH_ON_DIMMING = """
from gateway.elements.signal.behaviour import Signal

Signal.dim = lambda *_: 1 / 0
"""


def busy(bench):
    """A throw that cannot end by itself for a long time, and a signal at proceed."""
    move(bench, "W", "reverse")
    show(bench, "S", "proceed")
    bench.run_until(lambda: bench.plant["W"].moving and aspect_of(bench, "S") == "proceed")
    return bench


@pytest.fixture
def latching_plant(monkeypatch):
    """Like a Pi's pins, its coils stay as they are when the daemon goes."""
    hang_up = WireServer._hang_up

    def without_dropping(server):
        with monkeypatch.context() as patch:
            patch.setattr(server, "_outputs", {})
            hang_up(server)

    monkeypatch.setattr(WireServer, "_hang_up", without_dropping)


def fieldgate(*arguments):
    command = [sys.executable, "-m", "gateway", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=60)


def test_two_links_with_two_channels_in_both_roles(running):
    bench = running(
        links={
            "ixl": rasta(channels=2, check_code="c"),
            "south": rasta(7000, 2, local_id=1, remote_id=2, safety_code="full"),
        },
        W=element("mj81-parallel", move_timeout="2s"),
        S=element("five-aspect", link="south"),
    )
    bench.network.cut("ixl", 0)
    bench.network.cut("south", 1)
    move(bench, "W", "reverse")
    show(bench, "S", "reduce")
    bench.run_until(
        lambda: (position_of(bench, "W"), aspect_of(bench, "S")) == ("reverse", "reduce")
    )
    assert bench.plant["W"].position.name == "REVERSE"
    assert bench.plant["S"].lit == {"yellow", "green"}


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT, signal.SIGHUP])
@pytest.mark.usefixtures("latching_plant")
def test_a_signal_turns_the_outputs_off_closes_the_link_and_exits_0(running, number):
    bench = busy(running(W=element("ns"), S=element("three-aspect")))
    process_of(bench).send_signal(number)
    bench.run_until(lambda: process_of(bench).poll() is not None)
    bench.run_for(100 * MS)
    assert (process_of(bench).returncode, bench.coils("W"), bench.coils("S")) == (0, set(), set())
    assert bench.plant["W"].position.name != "REVERSE"
    causes = [text for _, text in bench.interlockings["ixl"].notices]
    assert any("link down" in text and "closed on request" in text for text in causes), causes


@pytest.mark.usefixtures("latching_plant")
def test_an_internal_error_turns_the_outputs_off_and_exits_1(running, tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(CRASH_ON_DIMMING)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    bench = busy(running(W=element("ns"), S=element("three-aspect")))
    bench.command("S", m.SetLuminosity(m.Level.NIGHT))
    bench.run_until(lambda: process_of(bench).poll() is not None)
    bench.run_for(100 * MS)
    assert (process_of(bench).returncode, bench.coils("W"), bench.coils("S")) == (1, set(), set())
    assert logged(bench, "internal error: ZeroDivisionError")


def test_a_plant_that_goes_and_returns_finds_every_output_off(running):
    bench = busy(running(W=element("ns"), S=element("three-aspect")))
    bench.unplug("plant")
    bench.run_until(lambda: logged(bench, "plant: I/O device lost"))
    since = bench.now
    bench.replug("plant")
    bench.run_until(lambda: aspect_of(bench, "S") == "stop")
    bench.run_for(300 * MS)
    assert [e for e in bench.trace if e.time >= since and e.kind == "coil" and e.on] == []


def test_a_command_that_waited_out_a_frozen_daemon_is_not_obeyed(running):
    bench = running(W=element("ns"))
    process_of(bench).send_signal(signal.SIGSTOP)
    move(bench, "W", "reverse")
    bench.run_for(2 * SECOND)
    process_of(bench).send_signal(signal.SIGCONT)
    bench.run_until(lambda: logged(bench, "is down"))
    bench.connect()
    assert list(bench.trace) == []


@pytest.mark.slow
def test_junk_and_replays_from_any_sender_move_nothing(running, monkeypatch):
    heard, ends, send = [], [], UdpEnd.send

    def overhear(end, channel, data):
        heard.append(data)
        ends.append(end)
        send(end, channel, data)

    monkeypatch.setattr(UdpEnd, "send", overhear)
    bench, random = running(S=element("three-aspect")), Random(3)
    for aspect in "proceed", "stop":
        show(bench, "S", aspect)
        bench.run_until(lambda aspect=aspect: aspect_of(bench, "S") == aspect)
    recorded, since = heard.copy(), bench.now
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as stranger:
        for _ in range(100):
            for _ in range(10):
                damaged = bytearray(random.choice(recorded))
                damaged[random.randrange(len(damaged))] = random.randrange(256)
                noise = random.randbytes(random.choice([0, 1, 8, 44, 2000]))
                for data in random.choice(recorded), bytes(damaged), noise:
                    stranger.sendto(data, bench.settings.links["ixl"].bearers[0].local)
                    send(ends[0], 0, data)
            bench.run_for(10 * MS)
    bench.run_for(2 * SECOND)
    assert [edge for edge in bench.trace if edge.time >= since] == []
    assert 1 <= len(logged(bench, "is not a configured peer")) <= 4
    bench.connect()
    show(bench, "S", "caution")
    bench.run_until(lambda: aspect_of(bench, "S") == "caution")


@pytest.mark.slow
def test_a_second_daemon_says_why_it_cannot_start_and_disturbs_nothing(config):
    path = config(W=element("ns"), S=element("three-aspect"))
    with DaemonBench(path) as bench:
        second = fieldgate("run", path)
        assert second.returncode == 1
        assert "ixl: cannot listen on 127.0.0.1:" in second.stderr
        bench.connect()
        assert not logged(bench, "lost")


def test_check_prints_the_wiring_and_safe_state_needs_no_plant(config):
    path = config(W=element("ns"))
    checked, safe = fieldgate("check", path), fieldgate("safe-state", path)
    assert (checked.returncode, "plant/W.NKR" in checked.stdout) == (0, True)
    assert (safe.returncode, safe.stdout) == (0, "plant: 3 outputs off\n")


@pytest.mark.parametrize("command", ["run", "check"])
def test_a_faulty_file_exits_2_with_its_line(tmp_path, command):
    path = tmp_path / "north.yaml"
    path.write_text("version: 1\ncabinet: north\npionts: {}\n")
    result = fieldgate(command, path)
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr.startswith(f"{path}:3: unknown key 'pionts'")


def test_a_cabinet_without_tls_does_not_load_openssl(running):
    maps = Path(f"/proc/{process_of(running(W=element('ns'))).pid}/maps").read_text()
    assert "libc" in maps
    assert "libssl" not in maps
    assert "libcrypto" not in maps
