"""The real daemon, frozen with SIGSTOP."""

import pytest

from gateway.protocols.sci import messages as m
from gateway.times import MS, SECOND
from hil_rig.kinds.point.verbs import move
from hil_rig.kinds.track.verbs import occupancy_of
from tests.carriers import framed, ktcs
from tests.links import reports
from tests.probes import logged
from tests.sites import element, rasta, train_detection


def test_a_ktcs_command_whose_sender_has_given_up_is_not_obeyed(running):
    bench = running(links={"ixl": ktcs()}, W=element("ns"))
    bench.stall(1100 * MS)
    move(bench, "W", "reverse")
    bench.run_until(lambda: logged(bench, "is down"))
    bench.connect()
    assert list(bench.trace) == []


@pytest.mark.slow_except("rasta")
@pytest.mark.parametrize("link", [framed(), rasta()], ids=["framed", "rasta"])
def test_a_command_with_the_end_of_its_link_behind_it_is_not_obeyed(running, link):
    bench = running(links={"ixl": link}, W=element("ns"))
    bench.stall(400 * MS)
    move(bench, "W", "reverse")
    bench.interlocking("W").stop(bench.now)
    bench.run_until(lambda: logged(bench, "is down"))
    bench.run_for(100 * MS)
    assert list(bench.trace) == []


@pytest.mark.slow
def test_a_bob_of_a_track_relay_is_not_counted_but_its_pick_is(running):
    bench = running(D=train_detection({"T": "relay"}, debounce="180ms"))
    bench.force("D", "T.relay", False)
    bench.run_until(lambda: occupancy_of(bench, "T") == "occupied")
    since = bench.now
    bench.force("D", "T.relay", True)
    bench.run_for(30 * MS)
    bench.stall(400 * MS)
    bench.run_for(30 * MS)
    bench.force("D", "T.relay", False)
    bench.run_for(SECOND)
    assert reports(bench, "T", m.OccupancyStatus, since) == []
    bench.force("D", "T.relay", True)
    bench.run_until(lambda: occupancy_of(bench, "T") == "vacant")
