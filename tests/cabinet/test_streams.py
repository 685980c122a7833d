"""The links over TCP, in a whole cabinet on the simulated clock."""

from random import Random

import pytest

from gateway.cabinet.effects import Send
from gateway.protocols.ktcs.frames import Op
from gateway.protocols.sci import messages as m
from gateway.times import MS, SECOND
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.kinds.signal.verbs import aspect_of, show
from tests.carriers import CARRIERS, STREAMS, framed, ktcs, rasta_tcp
from tests.links import chop, reports
from tests.probes import logged
from tests.sites import element, site

REDUNDANT = {
    "ktcs": ktcs(lans=2),
    "rasta-server": rasta_tcp(channels=2),
    "rasta-client": rasta_tcp(channels=2, local_id=1),
}


def cleared(connected, link):
    bench = connected(links={"ixl": link}, S=element("three-aspect"))
    show(bench, "S", "proceed")
    bench.run_until(lambda: aspect_of(bench, "S") == "proceed")
    return bench


@pytest.mark.slow_except("rasta-tcp-7", "rasta-tls-None", "framed-7", "ktcs-1")
@pytest.mark.parametrize("size", [1, 7, None])
@pytest.mark.parametrize("carrier", STREAMS)
def test_a_hundred_points_move_at_once_however_the_stream_is_cut(connected, carrier, size):
    names = [f"W{number}" for number in range(100)]
    bench = connected(links={"ixl": STREAMS[carrier]}, **dict.fromkeys(names, element("ns")))
    chop(bench, "ixl", size)
    for name in names:
        move(bench, name, "reverse")
    bench.run_for(5 * SECOND)
    assert {position_of(bench, name) for name in names} == {"reverse"}


@pytest.mark.parametrize("link", [*STREAMS.values(), framed(), *REDUNDANT.values()])
def test_a_hang_up_gives_stop_at_once_and_is_redialled(connected, link):
    bench = cleared(connected, link)
    bench.network.hang_up("ixl")
    bench.run_for(2 * MS)
    assert (bench.coils("S"), list(bench.cabinet.alarms)) == (set(), [("ixl", "link")])
    bench.connect(5 * SECOND)
    assert (aspect_of(bench, "S"), bench.cabinet.alarms) == ("stop", {})


@pytest.mark.parametrize("carrier", CARRIERS)
def test_a_short_delay_is_borne_and_a_long_one_gives_stop(connected, carrier):
    bench = cleared(connected, CARRIERS[carrier])
    bench.network.delay("ixl", 50 * MS)
    began = bench.now
    show(bench, "S", "caution")
    bench.run_until(lambda: "yellow" in bench.coils("S") or "green" not in bench.coils("S"))
    assert bench.now - began > 50 * MS
    bench.run_for(20 * SECOND)
    assert (aspect_of(bench, "S"), logged(bench, "is down")) == ("caution", [])
    bench.network.delay("ixl", 3 * SECOND)
    bench.run_for(2500 * MS)
    assert bench.plant["S"].lit == {"red"}
    bench.network.delay("ixl", 0)
    bench.run_for(10 * SECOND)
    bench.connect()


def test_without_a_heartbeat_only_tcp_finds_a_cut(connected):
    bench = cleared(connected, framed())
    bench.network.cut("ixl")
    bench.run_for(3900 * MS)
    assert bench.plant["S"].lit == {"green"}
    bench.run_for(300 * MS)
    assert bench.plant["S"].lit == {"red"}


@pytest.mark.slow_except("ktcs-0", "rasta-client-0")
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", REDUNDANT)
def test_faults_on_one_lan_at_a_time_lose_and_double_nothing(connected, kind, seed):
    bench = connected(seed, links={"ixl": REDUNDANT[kind]}, S=element("three-aspect"))
    random, sent = Random(seed), []
    for _ in range(20):
        lan = random.randrange(2)
        fault = random.choice(
            [
                bench.network.cut,
                bench.network.hang_up,
                lambda x, n: bench.network.delay(x, SECOND, n),
            ]
        )
        for step in range(random.randrange(2, 14)):
            sent.append("caution" if len(sent) % 2 else "proceed")
            show(bench, "S", sent[-1])
            if step == 0:
                fault("ixl", lan)  # with the command still under way
            bench.run_for(700 * MS)
        bench.network.restore("ixl", lan)
        bench.network.delay("ixl", 0)
        bench.run_for(2 * SECOND)
    assert not logged(bench, "is down")
    assert len(reports(bench, "S", m.IndicatedAspect)) == 1 + len(sent)
    counters = bench.cabinet.uplinks["ixl"].link.counters()
    assert counters["connections"] == 1
    assert logged(bench, "is back")


def test_ktcs_delivers_once_when_an_ack_is_lost(connected):
    bench, lost = connected(links={"ixl": ktcs()}, W=element("ns")), []

    def lose_one_ack(_, passing):
        if isinstance(passing, Send) and passing.data[4] == Op.ACK and not lost:
            lost.append(passing)
            return b""
        return passing.data

    commands = len(bench.log)
    bench.network.tap = lose_one_ack
    move(bench, "W", "reverse")
    bench.run_for(6 * SECOND)
    assert bench.cabinet.uplinks["ixl"].link.counters()["copies_received"] == len(lost) == 1
    assert len([line for line in list(bench.log)[commands:] if "command" in line.lower()]) == 1
    assert position_of(bench, "W") == "reverse"


@pytest.mark.parametrize(("damage", "cause"), [(True, "with NAK"), (False, "no ACK")])
def test_ktcs_repeats_three_times_and_then_the_signal_goes_to_stop(connected, damage, cause):
    bench, sent = cleared(connected, ktcs()), []
    bench.run_for(50 * MS)

    def spoil(_, passing):
        if not isinstance(passing, Send) or passing.data[4] == Op.ACK:
            return passing.data
        sent.append(passing.data)
        assert bench.coils("S") == {"green"}
        return passing.data[:-1] + b"\xff" if damage else b""

    bench.network.tap = spoil
    bench.run_until(lambda: not bench.coils("S"), 2 * SECOND)
    assert sent == [sent[0]] * 4
    assert cause in logged(bench, "is down")[0]


def test_ktcs_says_once_that_its_second_lan_never_connected(tmp_path):
    config = site(tmp_path, links={"ixl": ktcs(lans=2)}, S=element("three-aspect"))
    with SimulatedBench(config) as bench:
        bench.network.cut("ixl", 1)
        bench.run_for(60 * SECOND)
        assert len(logged(bench, "channel 1 is lost: it has not connected")) == 1
        assert bench.established("S")


def test_ktcs_does_not_resume_with_a_peer_that_missed_the_end(connected):
    bench = cleared(connected, ktcs(lans=2))
    bench.network.cut("ixl", 1)
    bench.cabinet.uplinks["ixl"].link.drop("for the test", bench.now)
    bench.run_until(lambda: not bench.established("S"), 3 * SECOND)
    assert len(logged(bench, "is up")) == 1
    bench.connect()
    assert aspect_of(bench, "S") == "stop"
