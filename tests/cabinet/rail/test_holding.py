"""How long a block holds its signals and its section, and whose word it takes to open it."""

import pytest

from gateway.cabinet.effects import Cleared, Store
from gateway.protocols.broken_rail import BROKEN, CRACK, Finding
from gateway.state.closures import Closure
from gateway.times import MS, SECOND
from hil_rig.kinds.signal.verbs import show
from tests.cabinet.rail.by_hand import ByHand
from tests.rail_site import BREAK, closed, line


def held(hand):
    return {name for name in ("S1", "S3") if hand.cabinet.controllers[name].element.held}


def speak(hand, *detectors, seconds=3):
    for _ in range(seconds):
        hand.wait(SECOND)
        for name in detectors:
            hand.hear(name)


def opens(hand, block):
    while hand.cabinet.rail.blocks.ledger.storing:
        hand.write()
    hand.clear(block)
    if hand.cabinet.rail.blocks.ledger.storing:
        hand.write()
    return hand.taken(Cleared) == [Cleared(block)]


def test_every_signal_is_held_until_the_file_has_been_written(tmp_path):
    hand = ByHand(tmp_path, {})
    hand.report()
    assert held(hand) == {"S1", "S3"}
    hand.write()
    assert held(hand) == set()


def test_a_write_that_hangs_holds_every_signal_after_five_seconds(tmp_path):
    hand = ByHand(tmp_path, {})
    hand.write()
    hand.wait(3100 * MS)
    hand.hear("down", BREAK)
    hand.wait(5 * SECOND - 1)
    assert held(hand) == {"S1"}
    hand.wait(1)
    assert held(hand) == {"S1", "S3"}


def test_a_write_that_failed_is_tried_again_after_a_second(tmp_path):
    hand = ByHand(tmp_path, {})
    hand.wait(100 * MS)
    hand.write("disk full")
    hand.wait(SECOND - 1)
    assert hand.taken(Store) == []
    hand.wait(1)
    assert hand.closed[1] == "disk full"
    hand.write()
    assert hand.closed == {}


def test_a_detector_that_is_heard_on_no_connection_is_missed_on_time(tmp_path):
    hand = ByHand(tmp_path, {}, on_silence="close")
    hand.write()
    hand.wait(100 * MS)
    hand.hear("down")
    hand.wait(100 * MS)
    hand.hear("up")
    hand.wait(2900 * MS - 1)
    assert set(hand.closed) == set()
    hand.wait(1)
    assert set(hand.closed) == {1, 2}


def test_a_block_that_two_detectors_closed_needs_the_word_of_both(tmp_path):
    for silent, speaking in ("down", "up"), ("up", "down"):
        hand = ByHand(tmp_path, {})
        for name in "down", "up":
            hand.hear(name, Finding(BROKEN, 2))
        speak(hand, "down", "up")
        speak(hand, speaking)
        assert not opens(hand, 2)
        speak(hand, silent, speaking)
        assert opens(hand, 2)


def test_a_block_that_one_detector_closed_does_not_wait_for_the_other(tmp_path):
    hand = ByHand(tmp_path, {})
    hand.hear("down", Finding(BROKEN, 2))
    speak(hand, "down")
    assert opens(hand, 2)


def test_a_block_that_was_closed_for_silence_waits_for_the_detector_that_fell_silent(tmp_path):
    hand = ByHand(tmp_path, {}, on_silence="close")
    speak(hand, "up", seconds=4)
    assert not opens(hand, 2)
    hand.effects += hand.cabinet.opened("down", 0, hand.now)
    speak(hand, "down", "up")
    assert opens(hand, 2)


@pytest.mark.parametrize("names", [[], ["old"], ["old", "up"]])
def test_a_closure_by_no_detector_of_today_needs_those_that_cover_it(tmp_path, names):
    hand = ByHand(tmp_path, {1: Closure("broken", frozenset(names))})
    speak(hand, "down")
    assert opens(hand, 1) is ("up" not in names)


def test_a_closure_by_every_detector_needs_no_other(tmp_path):
    hand = ByHand(tmp_path, {1: Closure("broken", frozenset(["up"]))})
    speak(hand, "up")
    assert opens(hand, 1)


def test_a_damaged_file_is_made_good_by_every_detector_of_a_block(tmp_path):
    hand = ByHand(tmp_path, "damaged")
    speak(hand, "down")
    assert [opens(hand, block) for block in (1, 2, 3)] == [True, False, False]


def test_a_crack_closes_nothing_unless_configured(connected):
    bench = connected(**line())
    bench.rail.detect("down", Finding(CRACK, 1, 1500))
    bench.run_for(10 * MS)
    assert closed(bench) == set()


def test_a_block_without_a_section_holds_its_signal_alone(connected):
    blocks = {n: {"from": n * 1000, "to": n * 1000 + 1000, "signals": ["S1"]} for n in (1, 2, 3)}
    bench = connected(**line(blocks=blocks))
    show(bench, "S1", "proceed")
    bench.run_for(500 * MS)
    bench.rail.detect("down", BREAK)
    bench.run_for(10 * MS)
    assert (bench.coils("S1"), closed(bench)) == (set(), set())
    assert bench.rail.block_state("down", 2) == 0


@pytest.mark.parametrize(("waited", "granted"), [(2 * SECOND - 1, True), (2 * SECOND, False)])
def test_a_request_that_may_have_waited_two_seconds_is_refused(tmp_path, waited, granted):
    hand = ByHand(tmp_path, {1: Closure("broken", frozenset(["down"]))})
    hand.write()
    speak(hand, "down")
    hand.cabinet.catch_up(waited)
    hand.clear(1)
    refusal = "the daemon was held up, so the request may be old; ask again"
    assert hand.taken(Cleared) == ([] if granted else [Cleared(1, refusal)])
    assert bool(hand.taken(Store)) is granted


def test_a_report_that_waited_vouches_for_no_time_since(tmp_path):
    hand = ByHand(tmp_path, {1: Closure("broken", frozenset(["down"]))})
    speak(hand, "down", seconds=2)
    hand.wait(SECOND)
    hand.cabinet.catch_up(SECOND)
    hand.hear("down")
    hand.effects += hand.cabinet.caught_up(hand.now)
    assert not opens(hand, 1)
