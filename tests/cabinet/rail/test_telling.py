"""When the detectors and the radio block centre are sent a frame, and when they are not."""

import pytest

from gateway.cabinet.effects import HangUp, Send
from gateway.protocols.broken_rail import (
    BROKEN,
    CRACK,
    ENVELOPE,
    BlockState,
    Finding,
    Report,
    Status,
    Subject,
    encode,
)
from gateway.times import MS, SECOND
from tests.cabinet.rail.by_hand import ByHand
from tests.rail_site import BREAK


@pytest.fixture
def hand(tmp_path):
    """Half a second after a sound start, with everything told."""
    hand = ByHand(tmp_path, {})
    hand.write()
    for name in "down", "up":
        hand.hear(name)
    hand.wait(500 * MS)
    hand.taken(Send)
    return hand


def subjects(hand, peer="down"):
    return [status.subject for status in hand.told(peer)]


def test_no_block_is_said_to_be_open_before_the_file_is_known_to_work(tmp_path):
    hand = ByHand(tmp_path, {})
    hand.report()
    assert hand.told("down") == []
    hand.write()
    assert subjects(hand) == list(Subject)


def test_a_break_is_told_without_waiting_for_the_file(tmp_path):
    hand = ByHand(tmp_path, {})
    hand.hear("down", BREAK)
    assert hand.told("up")[0].states[1] == BlockState.TDB


def test_the_whole_status_goes_out_on_each_second_and_not_between(hand):
    for quiet in 500 * MS, SECOND:
        hand.hear("down")
        hand.wait(quiet - 1)
        assert hand.told("down") == []
        hand.wait(1)
        assert subjects(hand) == list(Subject)


def test_the_frames_to_one_peer_are_numbered_from_nought(tmp_path):
    hand = ByHand(tmp_path, {})
    hand.write()
    hand.wait(SECOND)
    assert [frame.sequence for frame in hand.frames("up")] == list(range(8))


def test_changes_within_20_ms_go_out_together_and_only_what_has_changed(hand):
    cabinet = hand.cabinet
    hand.effects += cabinet.sensed("plant", {f"T{n}.relay": True for n in (1, 2, 3)}, hand.now)
    hand.wait(100 * MS)
    hand.taken(Send)
    for section in "T1", "T2":
        hand.effects += cabinet.sensed("plant", {f"{section}.relay": False}, hand.now)
        hand.wait(10 * MS - 1)
    assert hand.told("down") == []
    hand.wait(2)
    assert [each.states for each in hand.told("down")] == [{1: 0, 2: 0, 3: BlockState.TK}]


def test_a_peer_that_connects_is_told_everything_at_once_and_the_others_nothing(hand):
    sent = hand.cabinet.opened("down", 1, hand.now)
    assert [(each.link, each.bearer) for each in sent] == [("down", 0), ("down", 1)] * 4


def test_nothing_is_sent_on_a_connection_that_has_closed(hand):
    hand.effects += hand.cabinet.closed("down", 0, "reset", hand.now)
    hand.wait(SECOND)
    assert hand.told("down") == []


def test_a_connection_that_brings_no_report_for_three_seconds_is_given_up(hand):
    hand.hear("up")
    hand.effects += hand.cabinet.opened("down", 1, hand.now)
    hand.wait(2500 * MS - 1)
    assert hand.taken(HangUp) == []
    hand.wait(1)
    assert hand.taken(HangUp) == [HangUp("down", 0), HangUp("down", 1)]
    hand.taken(Send)
    hand.wait(500 * MS - 1)
    assert hand.taken(HangUp) == []
    hand.wait(SECOND)
    assert hand.taken(HangUp) == [HangUp("up", 0)]
    assert hand.told("down") == []


def test_a_new_connection_gets_three_seconds_of_its_own(hand):
    hand.wait(3 * SECOND)
    hand.taken(HangUp)
    hand.effects += hand.cabinet.opened("down", 1, hand.now)
    hand.wait(3 * SECOND - 1)
    assert hand.taken(HangUp) == []
    hand.wait(1)
    assert hand.taken(HangUp) == [HangUp("down", 1)]


@pytest.mark.parametrize(
    ("findings", "told"),
    [
        ([Finding(BROKEN, 1), Finding(BROKEN, 2)], [Finding(BROKEN, 1), Finding(BROKEN, 2)]),
        ([Finding(BROKEN, 1), Finding(200, 1)], [Finding(BROKEN, 1)]),
        ([Finding(200, 1), Finding(BROKEN, 1)], [Finding(BROKEN, 1)]),
    ],
)
def test_the_rbc_hears_the_worst_of_each_block_in_one_report(hand, findings, told):
    hand.cabinet.opened("rbc", 0, hand.now)
    hand.hear("down", *findings)
    assert hand.told("rbc") == [Report(41, tuple(told))]


def test_a_finding_takes_the_place_of_a_precaution_in_what_the_rbc_hears(tmp_path):
    hand = ByHand(tmp_path, "damaged", close_on_crack=True)
    hand.effects += hand.cabinet.opened("rbc", 0, 0)
    assert hand.told("rbc")[-1].findings == tuple(Finding(BROKEN, n) for n in (1, 2, 3))
    hand.hear("down", crack := Finding(CRACK, 1, 1500))
    assert hand.told("rbc")[-1].findings[0] == crack


def test_no_status_is_sent_of_a_subject_that_has_no_states(tmp_path):
    hand = ByHand(tmp_path, {}, routes={})
    hand.write()
    assert Subject.ROUTES not in subjects(hand)


def test_a_status_that_comes_back_from_a_detector_is_ignored(hand):
    echo = ENVELOPE.wrap(0, encode(Status(41, Subject.BLOCKS, {1: 0})))
    assert [str(each) for each in hand.cabinet.received("down", 0, echo, hand.now)] == [
        "down: ignored on LAN 1: a status, which only we send"
    ]
