"""The real daemon's TCP bearers, with callers on loopback that are not its peer."""

import resource
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest

from gateway.daemon.network.listener import MAX_CALLERS
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.codec import Telegram, encode
from gateway.times import MS, SECOND
from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.kinds.point.verbs import move
from hil_rig.kinds.signal.verbs import aspect_of, show
from tests.carriers import STREAMS, framed, ktcs, rasta_tcp, rasta_tls
from tests.links import chop
from tests.probes import logged, process_of
from tests.sites import element

SIGNAL = element("three-aspect")


@pytest.fixture
def call():
    """Connects to a bench's first bearer, and stays connected until the test ends."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, min(hard, 4096)), hard))
    with ExitStack() as stack:

        def connect(bench, source="127.0.0.1"):
            address = bench.settings.bearers["ixl"][0].local
            return stack.enter_context(socket.create_connection(address, 20, (source, 0)))

        yield connect
    resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))


def is_closed(end):
    end.setblocking(False)
    try:
        while end.recv(4096):
            pass
    except BlockingIOError:
        return False
    except ConnectionError:
        pass
    return True


def shows(bench, aspect):
    show(bench, "S", aspect)
    bench.run_until(lambda: aspect_of(bench, "S") == aspect)


def descriptors(bench):
    return len(list(Path(f"/proc/{process_of(bench).pid}/fd").iterdir()))


@pytest.mark.slow_except("rasta-tcp")
@pytest.mark.parametrize("link", [*STREAMS.values(), framed()], ids=[*STREAMS, "no-heartbeat"])
def test_a_thousand_idle_callers_neither_keep_the_peer_out_nor_put_it_out(config, call, link):
    with DaemonBench(config(links={"ixl": link}, S=SIGNAL)) as bench:
        before = descriptors(bench)
        for number in range(1000):
            end = call(bench)
            if number % 3 == 0:
                with suppress(ConnectionError):
                    end.send(b"\x02" if "listen" in link else b"\x16")
        assert descriptors(bench) <= before + MAX_CALLERS + 5
        bench.connect()
        shows(bench, "proceed")
        late = []
        for _ in range(20):
            late += [call(bench) for _ in range(50)]
            bench.run_for(5 * MS)
        bench.run_until(lambda: all(map(is_closed, late)))
        assert aspect_of(bench, "S") == "proceed"
        assert descriptors(bench) <= before + 5
        assert not logged(bench, "is down")
        assert 1 <= len(logged(bench, "refused")) <= 8


@pytest.mark.parametrize("source", ["127.0.0.1", "127.0.0.9"], ids=["second", "stranger"])
def test_a_sound_command_from_another_caller_is_not_obeyed(running, call, source):
    bench = running(links={"ixl": framed()}, W=element("ns"))
    link, other = bench.settings.links["ixl"], call(bench, source)
    order = encode(Telegram(m.Interface.P, "IXL", "W", m.MovePoint(m.Position.LEFT)), link.dialect)
    with suppress(ConnectionError):
        other.send(link.protocol.envelope.wrap(2, order))
    bench.run_until(lambda: is_closed(other))
    bench.run_until(lambda: logged(bench, "live connection") + logged(bench, "not a configured"))
    bench.run_for(200 * MS)
    assert (list(bench.trace), bench.established("W")) == ([], True)


def test_a_stranger_is_turned_away_from_a_free_bearer_too(config, call):
    with DaemonBench(config(links={"ixl": ktcs()}, S=SIGNAL)) as bench:
        bench.network.cut("ixl")
        assert call(bench, "127.0.0.9").recv(1) == b""
        bench.run_until(lambda: logged(bench, "127.0.0.9:"))


@pytest.mark.slow
def test_a_peer_that_closes_and_redials_at_once_is_served_every_time(config, call):
    with DaemonBench(config(links={"ixl": ktcs()}, S=SIGNAL)) as bench:
        wrap = bench.settings.links["ixl"].protocol.envelope.wrap
        for number in range(200):
            with call(bench) as end:
                end.send(wrap(number, b"\x05"))
                assert end.recv(8) == wrap(number, b"\x06")


@pytest.mark.slow_except("ktcs")
@pytest.mark.parametrize("carrier", STREAMS)
def test_a_byte_at_a_time_and_many_frames_at_once(running, carrier):
    names = ["S", *(f"S{number}" for number in range(15))]
    bench = running(links={"ixl": STREAMS[carrier]}, **dict.fromkeys(names, SIGNAL))
    chop(bench, "ixl", 1)
    shows(bench, "proceed")
    chop(bench, "ixl", None)
    process_of(bench).send_signal(signal.SIGSTOP)  # so that one read finds them all
    for name in names:
        show(bench, name, "caution")
    process_of(bench).send_signal(signal.SIGCONT)
    bench.run_until(lambda: all(aspect_of(bench, name) == "caution" for name in names))
    assert not logged(bench, "is down")


@pytest.mark.slow_except("tls-client")
@pytest.mark.parametrize(
    "link",
    [
        ktcs(lans=2),
        rasta_tcp(channels=2),
        rasta_tcp(channels=2, local_id=1),
        rasta_tls(channels=2, local_id=1),
    ],
    ids=["ktcs", "tcp-server", "tcp-client", "tls-client"],
)
def test_a_dead_bearer_is_redialled_while_the_other_carries_on(running, link):
    bench, heard = running(links={"ixl": link}, S=SIGNAL), []
    bench.network.tap = lambda _, passing: heard.append(passing.bearer) or passing.data
    for bearer, aspect in (0, "proceed"), (1, "caution"), (0, "stop"):
        heard.clear()
        bench.run_until(lambda: min(heard.count(0), heard.count(1)) >= 3)
        bench.network.hang_up("ixl", bearer)
        shows(bench, aspect)
    assert not logged(bench, "is down")


@pytest.mark.slow
def test_a_client_says_once_that_nobody_answers_and_keeps_dialling(config):
    link = rasta_tcp(local_id=1, reconnect="200ms")
    with DaemonBench(config(links={"ixl": link}, S=SIGNAL)) as bench:
        bench.network.cut("ixl")
        bench.run_for(1 * SECOND)
        bench.network.restore("ixl")
        bench.connect()
        (line,) = (line for line in logged(bench, "no connection with") if "times" not in line)
        assert line.endswith("connection refused")


@pytest.mark.slow_except("framed")
@pytest.mark.parametrize("carrier", ["rasta-tcp", "framed", "ktcs"])
def test_a_command_that_waited_out_a_frozen_daemon_is_not_obeyed(running, carrier):
    bench = running(links={"ixl": STREAMS[carrier]}, W=element("ns"))
    process_of(bench).send_signal(signal.SIGSTOP)
    move(bench, "W", "reverse")
    bench.run_for(2 * SECOND)
    process_of(bench).send_signal(signal.SIGCONT)
    bench.run_until(lambda: logged(bench, "is down") and not bench.established("W"))
    bench.connect()
    assert list(bench.trace) == []


@pytest.mark.slow
def test_links_share_a_port_by_their_callers_and_a_second_daemon_cannot_take_it(config):
    links = {"ixl": framed(), "other": ktcs(allow=["192.0.2.7"])}
    path = config(links=links, S=SIGNAL, T=element("three-aspect", link="other"))
    with DaemonBench(path) as bench:
        bench.connect()
        assert len({each[0].local for each in bench.settings.bearers.values()}) == 1
        command = [sys.executable, "-m", "gateway", "run", path]
        second = subprocess.run(command, capture_output=True, text=True, timeout=60)
        assert (second.returncode, "ixl: cannot listen on" in second.stderr) == (1, True)
