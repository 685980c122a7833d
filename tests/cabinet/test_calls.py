"""What each call to a cabinet gives back at once, with no later event to make up for it."""

import pytest

from gateway.cabinet.cabinet import Cabinet
from gateway.cabinet.effects import BusWrite, Drive, Remember, Send, Store
from gateway.config.load import load
from gateway.elements.distrust import Suspect
from gateway.times import MS, SECOND
from hil_rig.kinds.point.verbs import move
from hil_rig.kinds.signal.verbs import show
from tests.rail_site import line
from tests.sites import element, rasta, site, train_detection


@pytest.fixture
def unstarted(tmp_path):
    return lambda **keys: Cabinet(load(site(tmp_path, **keys)), int)


def only(kind, effects):
    return [each for each in effects if isinstance(each, kind)]


def driven(effects):
    return {(each.channel.line, each.on) for each in only(Drive, effects)}


def test_a_cabinet_that_calls_its_interlocking_does_so_at_the_start(unstarted):
    assert only(Send, unstarted(links={"ixl": rasta(local_id=1)}).start(0))


def test_the_file_of_closed_blocks_is_written_at_the_start_but_never_before_it_was_read(unstarted):
    assert not only(Store, unstarted(**line()).start(0))
    cabinet = unstarted(**line())
    cabinet.recall({})
    assert only(Store, cabinet.start(0))


@pytest.mark.parametrize("stalled", [False, True])
def test_a_stop_ends_a_throw_and_takes_leave_of_the_interlocking(connected, stalled):
    bench = connected(W=element("ns"))
    move(bench, "W", "reverse")
    bench.run_for(300 * MS)
    if stalled:
        bench.cabinet.catch_up(SECOND)
    effects = bench.cabinet.stop(bench.now)
    assert (driven(effects), bench.cabinet.lapse.waited) == (
        {("W.WLR", False), ("W.WR_R", False)},
        0,
    )
    assert only(Send, effects)


def test_the_cab_bus_speaks_from_the_opening_of_its_port_until_the_stop(unstarted):
    cabinet = unstarted(cab_bus={"role": "atp1"})
    cabinet.start(0)
    cabinet.bus_opened(0)
    assert any(only(BusWrite, cabinet.tick(cabinet.wake)) for _ in range(5))
    cabinet.stop(cabinet.wake)
    assert cabinet.wake is None


def test_a_line_that_is_wired_to_nothing_is_passed_over(unstarted):
    assert driven(unstarted(W=element("ns")).sensed("plant", {"spare": True}, 0)) == set()


def test_a_link_that_has_timed_out_is_judged_before_a_timer_can_light_a_lamp(connected):
    bench = connected(S=element("three-aspect"))
    for aspect in "caution", "proceed":
        show(bench, "S", aspect)
        bench.run_for(2 * MS)
    assert driven(bench.cabinet.tick(bench.now + 3 * SECOND)) == set()


def test_the_liars_of_an_earlier_run_are_remembered_as_far_as_they_are_still_wired(unstarted):
    cabinet = unstarted(W=element("ns"), D=train_detection({"T": "relay"}))
    kept = {"W": {Suspect("RKR", True)}, "D": {Suspect("T.relay", True)}}
    effects = cabinet.distrust({**kept, "W": kept["W"] | {Suspect("gone", True)}})
    assert effects[-1] == Remember(kept)


def test_a_liar_is_remembered_once_when_it_is_caught_and_forgotten_when_it_works(play):
    bench, memories = play("", W=element("ns")), []
    bench.taps.append(memories.append)
    for made in True, None:
        bench.force("W", "RKR", made)
        bench.run_for(50 * MS)
    assert only(Remember, memories) == [Remember({"W": {Suspect("RKR", True)}}), Remember({})]


def test_a_stop_takes_leave_on_a_link_that_has_no_elements(connected):
    bench = connected()
    bench.run_until(lambda: bench.cabinet.uplinks["ixl"].up)
    assert only(Send, bench.cabinet.stop(bench.now))
