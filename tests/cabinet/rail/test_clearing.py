"""What keeps a block closed, and what opens it."""

from random import Random

import pytest

from gateway.cabinet.effects import Cleared
from gateway.protocols.broken_rail import BROKEN, NORMAL, Finding
from gateway.state.closures import Closure
from gateway.times import MS, SECOND
from hil_rig.kinds.signal.verbs import aspect_of, show
from tests.cabinet.rail.by_hand import ByHand
from tests.probes import logged
from tests.rail_site import BREAK, closed, line


@pytest.fixture
def broken(connected):
    bench = connected(**line())
    show(bench, "S1", "proceed")
    bench.run_for(SECOND)
    bench.rail.detect("down", BREAK)
    bench.run_for(SECOND)
    return bench


def test_it_takes_both_a_normal_report_and_a_maintainer(broken):
    assert broken.clear(1) == "down still reports a broken rail at 1500 m"
    broken.rail.detect("down")
    broken.run_for(500 * MS)
    assert broken.clear(1), "one normal report may be an old one from the slower LAN"
    broken.run_for(60 * SECOND)
    assert closed(broken) == {1}
    assert broken.clear(1) is None
    broken.run_for(SECOND)
    assert (closed(broken), broken.rail.rbc.findings) == (set(), (Finding(NORMAL),))
    assert len(logged(broken, "refused to clear block 1 for the bench")) == 2
    assert logged(broken, "block 1 cleared by the bench")
    assert not broken.cabinet.alarms


def test_clearing_clears_no_signal(broken):
    broken.rail.detect("down")
    show(broken, "S1", "caution")
    broken.run_for(4 * SECOND)
    assert broken.clear(1) is None
    broken.run_for(10 * SECOND)
    assert (aspect_of(broken, "S1"), broken.coils("S1")) == ("stop", set())
    show(broken, "S1", "proceed")
    broken.run_until(lambda: aspect_of(broken, "S1") == "proceed")


def test_a_signal_is_held_until_the_last_of_its_blocks_is_open(broken):
    broken.rail.detect("down", Finding(BROKEN, 2))
    broken.run_for(4 * SECOND)
    assert broken.clear(1) is None
    show(broken, "S1", "proceed")
    broken.run_for(SECOND)
    assert (closed(broken), aspect_of(broken, "S1")) == ({2}, "stop")


def test_a_silent_detector_vouches_for_nothing(broken):
    broken.rail.detect("down")
    broken.run_for(4 * SECOND)
    broken.network.cut("down")
    broken.run_for(4 * SECOND)
    assert broken.clear(1) == "down has not been reporting normal for 2 s"


def test_only_a_closed_block_can_be_cleared(broken):
    assert broken.clear(2) == "it is not closed"
    assert broken.clear(9) == "there is no such block; expected 1, 2 or 3"


@pytest.mark.parametrize("end", ["kill", "stop"])
def test_a_closure_and_its_lifting_outlast_a_restart(broken, end):
    def restart():
        getattr(broken, end)()
        broken.run_for(3 * SECOND)
        broken.restart()
        broken.connect()

    broken.rail.detect("down")
    restart()
    assert (closed(broken), broken.rail.rbc.findings) == ({1}, (BREAK,))
    broken.run_for(3 * SECOND)
    assert broken.clear(1) is None
    restart()
    assert closed(broken) == set()


@pytest.fixture
def lifting(tmp_path):
    hand = ByHand(tmp_path, {1: Closure("broken", frozenset(["down"]), BREAK)})
    hand.write()
    hand.report(seconds=3)
    hand.clear(1)
    return hand


def test_a_block_opens_only_once_the_file_says_so(lifting):
    assert (set(lifting.closed), lifting.taken(Cleared)) == ({1}, [])
    lifting.write()
    assert (lifting.closed, lifting.on_disk, lifting.taken(Cleared)) == ({}, {}, [Cleared(1)])


def test_a_break_during_the_write_cancels_the_lifting(lifting):
    lifting.report(BREAK)
    lifting.write()
    assert set(lifting.closed) == {1}
    assert lifting.taken(Cleared) == [Cleared(1, "down still reports a broken rail at 1500 m")]
    lifting.write()
    assert set(lifting.on_disk) == {1}


def test_a_failed_write_closes_every_block_until_one_succeeds(lifting):
    lifting.write("disk full")
    assert lifting.closed == {1: "broken", 2: "disk full", 3: "disk full"}
    assert lifting.taken(Cleared) == [Cleared(1, "disk full")]
    lifting.report()
    lifting.write()
    assert set(lifting.closed) == set(lifting.on_disk) == {1}


def test_a_write_that_hangs_closes_every_block(lifting):
    lifting.report(seconds=5)
    assert lifting.closed[3] == "the state file has not been written in 5 s"
    assert not lifting.cabinet.safe
    lifting.write()
    assert set(lifting.closed) == {1}


def test_a_stall_does_not_keep_an_old_report_fresh(tmp_path):
    hand = ByHand(tmp_path, "damaged")
    hand.write()
    hand.report(seconds=3)
    hand.now += 10 * SECOND
    hand.clear(1)
    assert hand.taken(Cleared) == [Cleared(1, "down has not been reporting normal for 2 s")]


def test_a_closed_block_that_was_renumbered_closes_them_all(tmp_path):
    hand = ByHand(tmp_path, {7: Closure("broken", frozenset(["down"]))})
    hand.write()
    assert set(hand.on_disk) == {1, 2, 3}
    assert "block 7 was closed and is no longer configured" in hand.closed[3]


def test_a_renamed_detector_is_stood_in_for_by_those_of_today(tmp_path):
    hand = ByHand(tmp_path, {1: Closure("broken", frozenset(["old"]), BREAK)})
    hand.write()
    hand.clear(1)
    assert hand.taken(Cleared) == [Cleared(1, "down has not been reporting normal for 2 s")]


@pytest.mark.parametrize("seed", range(10))
def test_whatever_the_order_only_a_granted_request_opens_a_block(tmp_path, seed):
    random, hand, broken, opened = Random(seed), ByHand(tmp_path, {}), set(), 0
    for _ in range(300):
        block, dice = random.choice((1, 2)), random.random()
        if dice < 0.08:
            hand.report(Finding(BROKEN, block))
            broken.add(block)
        elif dice < 0.4:
            hand.report()
        elif dice < 0.6:
            hand.clear(block)
        elif hand.cabinet.rail.blocks.ledger.storing:
            hand.write("failed" if dice > 0.95 else None)
        granted = {each.block for each in hand.taken(Cleared) if not each.refusal}
        assert not granted & set(hand.on_disk)
        broken, opened = broken - granted, opened + len(granted)
        assert broken <= set(hand.closed)
    assert opened
