"""A throw at its edges: before the first reading, in its first steps, and with a late tick."""

from dataclasses import replace

import pytest

from gateway.cabinet.alarms import in_words
from gateway.elements.point.behaviour import Point
from gateway.elements.point.design import CutOff, End
from gateway.times import SECOND
from tests.elements.point.table import MJ81, POLARITY, TRAVEL, Table, mj81

WELDED = "lock relay up at rest (WLR made)"


@pytest.mark.parametrize("kind", [MJ81, POLARITY], ids=["two coils", "polarity"])
def test_a_point_that_has_not_been_read_refuses_each_command(kind):
    point = Point(kind)
    assert not point.outputs
    for end in End:
        point.move(end, 0)
    assert not point.outputs
    assert ["cannot read" in in_words(each.cause) for each in point.take_failures()] == [True, True]


def test_a_refusal_and_a_failure_that_come_together_are_both_told():
    table = mj81(also="WLR")
    table.move(End.REVERSE)
    table.set(WLR=0)
    table.move(End.REVERSE)
    table.wait(500)
    assert [each.unable for each in table.element.take_failures()] == [True, False]


def test_detection_opposite_to_wr_is_unintended_only_at_rest():
    table = mj81()
    table.set(pNKR=0, pRKR=1)
    assert table.element.indication.unintended
    table = mj81("unlocked")
    table.set(WR_N=0, WR_R=1)
    assert not table.element.indication.unintended


def test_wlr_waits_for_the_polarity_relay_and_then_has_its_own_time_to_pick():
    table = Table(Point(POLARITY), "WR_N NKR")
    table.move(End.REVERSE)
    for ms, coils in (49, "WR"), (1, "WLR WR"), (499, "WLR WR"), (1, "WR"):
        table.wait(ms)
        assert table.coils == coils
    assert table.failures == ["lock relay did not pick in 500 ms (WLR open)"]


def test_wlr_that_picks_before_it_is_fed_stops_a_polarity_throw():
    table = Table(Point(POLARITY), "WR_N NKR")
    table.move(End.REVERSE)
    table.set(WLR=1)
    table.wait(50)
    assert (table.coils, table.failures) == ("WR", [f"throw stopped: {WELDED}"])


@pytest.mark.parametrize(("made", "coils"), [("WR_N NKR", ""), ("WR_N", "WLR")])
def test_a_change_of_mind_before_wlr_is_fed_gives_the_polarity_relay_its_time_again(made, coils):
    table = Table(Point(POLARITY), made)
    table.move(End.REVERSE)
    table.wait(30)
    table.move(End.NORMAL)
    table.wait(49)
    assert "WLR" not in table.coils
    table.wait(51 if not coils else 1)
    assert table.coils == coils


def test_a_change_of_mind_while_unlocking_in_mid_stroke_drives_wr_the_new_way():
    table = mj81()
    table.set(pNKR=0, fNKR=0)
    table.move(End.NORMAL)
    table.move(End.REVERSE)
    assert table.coils == "WLR fMCR pMCR"
    table.set(WLR=1, pMCR=1, fMCR=1)
    assert table.coils == "WLR WR_R fMCR pMCR"


def test_wr_is_not_driven_on_once_the_lock_relay_has_dropped():
    table = mj81("unlocked")
    table.set(WLR=0)
    assert table.coils == ""


def test_a_throw_that_is_out_of_time_but_in_position_ends_without_a_failure():
    table = mj81("unlocked")
    table.move(End.NORMAL)
    table.set(WR_N=1)
    table.element.tick(20 * SECOND)
    assert (table.coils, table.failures, table.element.wake) == ("", [], 20.5 * SECOND)


def test_an_arrival_after_the_least_time_counts_although_the_tick_is_late():
    table = mj81("moving")
    table.now = 2 * SECOND
    table.set(pRKR=1, fRKR=1)
    assert (table.element.indication.end, table.failures) == (End.REVERSE, [])


def test_a_machine_that_was_cut_off_is_not_started_again_by_a_bouncing_contact():
    table = mj81("moving", replace(MJ81, cut_off=CutOff.INDIVIDUAL))
    table.wait(TRAVEL)
    for made in 1, 0:
        table.set(pRKR=made)
        assert table.coils == "WLR WR_R fMCR"


def test_a_halt_is_answered_with_no_failure_even_if_a_relay_stays_up():
    table = mj81("moving")
    table.element.halt(table.now)
    table.set(pMCR=0, fMCR=0)
    table.wait(500)
    assert (table.failures, in_words(table.element.inability)) == ([], WELDED)


def test_a_halt_does_not_make_a_point_able_to_move():
    table = mj81(also="WLR")
    table.element.halt(table.now)
    assert in_words(table.element.inability) == WELDED


def test_a_point_that_is_halted_before_a_relay_has_picked_is_at_rest_at_once():
    table = mj81("commanded")
    table.element.halt(table.now)
    assert table.element.wake is None


@pytest.mark.parametrize("link_lost", [False, True])
def test_a_lock_relay_that_shows_just_after_the_throw_was_called_off_is_no_fault(link_lost):
    table = mj81("commanded")
    table.element.link_lost(table.now) if link_lost else table.move(End.NORMAL)
    assert table.coils_after(20) == ""
    table.set(WLR=1)
    assert (table.alarms, table.element.inability) == ([], None)
    table.wait(60)
    table.set(WLR=0)
    assert (table.alarms, table.failures, table.element.wake) == ([], [], None)


@pytest.mark.parametrize(
    ("kind", "made", "ms", "goes_on"),
    [
        (POLARITY, "WR_N NKR", 49, False),
        (POLARITY, "WR_N NKR", 50, True),
        (MJ81, "WR_N pNKR fNKR", 0, False),
        (MJ81, "WR_N", 0, True),
    ],
    ids=["polarising", "unlocking a polarity WR", "from an end", "from mid-stroke"],
)
def test_a_throw_ends_with_the_link_only_if_nothing_can_have_moved(kind, made, ms, goes_on):
    table = Table(Point(kind), made)
    table.move(End.REVERSE)
    table.wait(ms)
    table.element.link_lost(table.now)
    assert ("WLR" in table.coils_after(100)) is goes_on


def test_a_change_of_mind_to_normal_while_unlocking_in_mid_stroke_drives_wr_to_normal():
    table = Table(Point(MJ81), "WR_R")
    for end in End.REVERSE, End.NORMAL:
        table.move(end)
    table.set(WLR=1, pMCR=1, fMCR=1)
    assert table.coils == "WLR WR_N fMCR pMCR"
