"""However slow a link and however busy the plant, a report is fresh or the link is down."""

from random import Random

import pytest

from gateway.protocols.sci import messages as m
from gateway.times import MS, SECOND
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.track.verbs import occupancy_of
from tests.cabinet.report_age import report_age
from tests.carriers import CARRIERS, framed, ktcs
from tests.links import reports
from tests.probes import logged
from tests.sites import element, site, train_detection


def sections(count, name="T"):
    return train_detection({f"{name}{n}": "relay" for n in range(count)})


def chatter(bench, names, duration):
    for step in range(duration // (30 * MS)):
        for name in names:
            bench.force(name, f"{name}.relay", bool(step % 2))
        bench.run_for(30 * MS)


def until_not_vacant(bench, name):
    """How long the interlocking goes on believing it, after the relay has dropped."""
    since = bench.now
    bench.force(name, f"{name}.relay", False)
    bench.run_until(lambda: occupancy_of(bench, name) != "vacant", 60 * SECOND)
    return bench.now - since


def test_a_chattering_relay_neither_holds_back_a_train_nor_drops_a_slow_link(connected):
    bench = connected(links={"ixl": ktcs()}, D=sections(2))
    bench.network.delay("ixl", 75 * MS)
    chatter(bench, ["T0"], 5 * SECOND)
    assert until_not_vacant(bench, "T1") < 600 * MS
    bench.run_for(SECOND)
    assert [occupancy_of(bench, name) for name in ("T0", "T1")] == ["vacant", "occupied"]
    assert not logged(bench, "is down")


def test_more_news_than_the_link_can_carry_takes_it_down(connected):
    bench = connected(links={"ixl": ktcs()}, D=sections(30))
    bench.network.delay("ixl", 75 * MS)
    for n in range(29):
        bench.force("D", f"T{n}.relay", False)
    assert 3 * SECOND <= until_not_vacant(bench, "T29") < 3200 * MS
    assert logged(bench, "a report waited for 3 s")


@pytest.mark.slow_except(
    "rasta-udp-3", "rasta-tcp-2", "rasta-tls-0", "framed-1", "ktcs-2", "no-heartbeat-3"
)
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("link", [*CARRIERS.values(), framed()], ids=[*CARRIERS, "no-heartbeat"])
def test_every_link_keeps_the_bound_that_it_states(connected, link, seed):
    bench, random = connected(seed, links={"ixl": link}, D=sections(9)), Random(seed)
    bench.network.delay("ixl", random.choice([40, 75, 95, 190]) * MS)
    bench.network.lose("ixl", random.choice([0, 0.02]))
    chatter(bench, [f"T{n}" for n in range(random.randint(1, 8))], 3 * SECOND)
    bench.network.delay("ixl", [75 * MS, 350 * MS, 3 * SECOND, 30 * SECOND][seed])
    assert until_not_vacant(bench, "T8") <= report_age(bench.settings.links["ixl"])


def test_neither_a_short_occupation_nor_a_short_loss_of_position_is_hidden(connected):
    bench = connected(links={"ixl": ktcs()}, D=sections(6), W=element("ns"))
    bench.network.delay("ixl", 75 * MS)
    since = bench.now
    for n in range(5):
        bench.force("D", f"T{n}.relay", False)
    for made in False, None, False, None:
        bench.force("D", "T5.relay", made)
        bench.force("W", "NKR", made)
        bench.run_for(50 * MS)
    bench.run_for(3 * SECOND)
    occupancy = [x.occupancy.name for x in reports(bench, "T5", m.OccupancyStatus, since)]
    proven = [x.position.name == "RIGHT" for x in reports(bench, "W", m.PointPosition, since)]
    assert (occupancy, proven) == (["OCCUPIED", "VACANT"], [False, True])


@pytest.mark.parametrize("busy", [False, True], ids=["quiet", "chatter"])
def test_a_long_start_up_comes_up_and_a_train_overtakes_it(tmp_path, busy):
    points = {f"W{n}": element("ns") for n in range(8 if busy else 16)}
    config = site(tmp_path, links={"ixl": ktcs()}, **points, D=sections(2), E=sections(24, "U"))
    with SimulatedBench(config) as bench:
        bench.network.delay("ixl", 75 * MS)
        others = [*points, "E"]
        for name in others:
            bench.interlocking(name).close(name, bench.now)
        bench.run_until(lambda: bench.established("D"))
        for name in others:
            bench.interlocking(name).open(name, bench.now)
        chatter(bench, ["T0"] * busy, 6 * SECOND)
        assert until_not_vacant(bench, "T1") < SECOND
        assert not all(map(bench.established, others))
        bench.connect(14 * SECOND)
        assert not logged(bench, "is down")
