from dataclasses import replace

import pytest

from gateway.elements.point.behaviour import Point
from gateway.elements.point.design import CutOff, End
from tests.elements.point.table import DOWN, MJ81, POLARITY, STAGES, TRAVEL, Table, mj81


@pytest.mark.parametrize(
    ("stage", "coils", "end"),
    [
        (None, "", End.NORMAL),
        ("commanded", "WLR fMCR pMCR", End.NORMAL),
        ("unlocked", "WLR WR_R fMCR pMCR", End.NORMAL),
        ("moving", "WLR WR_R fMCR pMCR", None),
        ("arrived", "", End.REVERSE),
        ("locked", "", End.REVERSE),
    ],
)
def test_a_throw(stage, coils, end):
    table = mj81(stage)
    assert (table.coils, table.element.indication.end) == (coils, end)
    assert table.failures == table.alarms == []


def test_a_command_to_the_present_position_does_nothing():
    table = mj81()
    table.move(End.NORMAL)
    assert (table.coils, table.failures, table.element.wake) == ("", [], None)


@pytest.mark.parametrize(
    ("stage", "levels", "ms", "cause"),
    [
        (
            "commanded",
            {"WLR": 1, "pMCR": 1},
            500,
            "frog contactor did not pick in 500 ms (fMCR open)",
        ),
        ("commanded", {"fMCR": 1, "pMCR": 1}, 500, "lock relay did not pick in 500 ms (WLR open)"),
        ("unlocked", {}, 500, "WR did not prove reverse in 500 ms (WR_R open, WR_N made)"),
        ("unlocked", {"WR_R": 1}, 500, "WR did not prove reverse in 500 ms (WR_R made, WR_N made)"),
        (
            "moving",
            {"pRKR": 1},
            12000 - TRAVEL,
            "frog did not reach reverse in 12 s (fRKR open, fNKR open, pRKR made)",
        ),
        (
            "arrived",
            {"WLR": 0, "fMCR": 0},
            500,
            "tongue contactor did not drop in 500 ms (pMCR made)",
        ),
    ],
)
def test_a_step_that_is_not_proven_in_time_fails_once(stage, levels, ms, cause):
    table = mj81(stage)
    table.wait(TRAVEL * (stage == "moving"))
    table.set(**levels)
    table.wait(ms - 1)
    assert table.failures == []
    table.wait(1)
    assert (table.coils, table.failures) == ("", [cause])
    table.wait(20000)
    assert (table.coils, table.failures) == ("", [])
    assert cause in table.alarms


@pytest.mark.parametrize(
    ("levels", "cause"),
    [
        ({"WLR": 0}, "lock relay dropped during the throw (WLR open)"),
        ({"fMCR": 0}, "frog contactor dropped during the throw (fMCR open)"),
        ({"WR_R": 0}, "WR left reverse during the throw (WR_R open, WR_N open)"),
        ({"pRKR": None}, "throw stopped: cannot read pRKR"),
    ],
)
def test_a_proof_lost_in_mid_stroke_stops_the_throw_at_once(levels, cause):
    table = mj81("moving")
    table.set(**levels)
    assert (table.coils, table.failures) == ("", [cause])


def test_nothing_moves_when_a_lost_output_device_returns():
    table = mj81("moving")
    table.dead = frozenset({"WLR"})
    table.set()
    assert table.failures == ["throw stopped: cannot drive WLR"]
    table.dead = frozenset()
    table.set(**DOWN)
    table.wait(20000)
    assert (table.coils, table.element.inability) == ("", None)


def test_a_welded_contactor_makes_the_point_unable_and_the_command_is_not_kept():
    table = mj81(also="fMCR")
    assert table.alarms == ["unable to move: frog contactor up at rest (fMCR made)"]
    table.move(End.REVERSE)
    assert [failure.unable for failure in table.element.take_failures()] == [True]
    table.set(fMCR=0)
    table.wait(1000)
    assert (table.coils, table.alarms) == ("", [])


def test_losing_the_ability_circuit_stops_a_throw():
    table = mj81("moving", replace(MJ81, able="power"), also="power")
    table.set(power=0)
    assert table.coils == ""
    assert table.take_failures() == [("throw stopped: power open", True)]


def test_a_repeated_command_does_not_restart_the_timer():
    table = mj81("moving")
    table.wait(11000)
    table.move(End.REVERSE)
    table.wait(1000)
    assert len(table.failures) == 1


def test_reversal_drops_one_coil_before_the_other_and_restarts_the_timer():
    table = mj81("moving")
    table.wait(11000)
    table.move(End.NORMAL)
    assert table.coils == "WLR fMCR pMCR"
    table.wait(50)
    assert table.coils == "WLR WR_N fMCR pMCR"
    table.set(WR_R=0, WR_N=1)
    table.wait(11000)
    table.set(pNKR=1, fNKR=1)
    assert (table.coils, table.failures, table.element.indication.end) == ("", [], End.NORMAL)


def test_reversal_before_wr_was_driven_just_stops():
    table = mj81("commanded")
    table.move(End.NORMAL)
    table.wait(1000)
    assert (table.coils, table.failures) == ("", [])


def test_reversal_with_wr_in_flight_sets_it_back():
    table = mj81("unlocked")
    table.move(End.NORMAL)
    table.set(WR_N=0, WR_R=1)
    table.wait(50)
    assert table.coils == "WLR WR_N fMCR pMCR"


@pytest.mark.parametrize(("link_drops", "coils"), [(False, "WLR fMCR pMCR"), (True, "")])
def test_a_command_during_release_waits_for_the_proof_but_not_past_the_link(link_drops, coils):
    table = mj81("arrived")
    table.move(End.NORMAL)
    assert table.coils == ""
    if link_drops:
        table.element.link_lost(table.now)
    table.set(**DOWN)
    assert table.coils == coils


def test_a_throw_outlives_the_link_but_not_a_halt():
    table = mj81("moving")
    table.element.link_lost(table.now)
    assert table.coils == "WLR WR_R fMCR pMCR"
    table.element.halt(table.now)
    assert (table.coils, table.failures) == ("", [])


@pytest.mark.parametrize(
    ("cut_off", "coils"),
    [(CutOff.COMMON, "WLR WR_R fMCR pMCR"), (CutOff.INDIVIDUAL, "WLR WR_R fMCR")],
)
def test_cut_off_when_the_tongue_arrives_first(cut_off, coils):
    table = mj81("moving", replace(MJ81, cut_off=cut_off))
    table.wait(TRAVEL)
    table.set(pRKR=1)
    assert table.coils == coils


def test_reversal_after_an_individual_cut_off_proves_the_contactor_again():
    table = mj81("moving", replace(MJ81, cut_off=CutOff.INDIVIDUAL))
    table.wait(TRAVEL)
    table.set(pRKR=1)
    table.set(pMCR=0)
    table.move(End.NORMAL)
    table.wait(100)
    assert (table.coils, table.failures) == ("WLR fMCR pMCR", [])
    table.set(pMCR=1)
    assert table.coils == "WLR WR_N fMCR pMCR"


def test_a_good_throw_clears_the_alarm_of_a_failed_one():
    table = mj81("moving")
    table.wait(12000)
    table.set(**DOWN)
    assert len(table.alarms) == 2
    table.move(End.REVERSE)
    for stage in ("unlocked", "arrived", "locked"):
        table.set(**STAGES[stage])
    assert table.alarms == []


@pytest.mark.parametrize(
    ("levels", "alarm"),
    [
        ({"fNKR": 0}, "frog not detected normal, where WR lies (fNKR open, fRKR open, pNKR made)"),
        ({"WR_R": 1}, "WR proves neither normal nor reverse (WR_N made, WR_R made)"),
    ],
)
def test_detection_lost_at_rest_is_named_and_nothing_is_driven(levels, alarm):
    table = mj81()
    table.set(**levels)
    table.wait(20000)
    assert (table.alarms[0], table.coils) == (alarm, "")


def polarity_arrived():
    table = Table(Point(POLARITY), "WR_N NKR")
    table.move(End.REVERSE)
    assert table.coils == "WR"
    table.wait(50)
    assert table.coils == "WLR WR"
    table.set(WLR=1, WR_N=0, WR_R=1, NKR=0)
    table.wait(TRAVEL)
    table.set(RKR=1)
    return table


def test_polarity_is_set_before_wlr_and_held_until_wlr_is_proven_down():
    table = polarity_arrived()
    table.wait(200)
    assert table.coils == "WR"
    table.set(WLR=0)
    assert (table.coils, table.failures) == ("", [])


def test_polarity_is_held_under_a_welded_wlr_but_not_under_an_unreadable_one():
    table = polarity_arrived()
    table.wait(20000)
    assert (table.coils, len(table.failures)) == ("WR", 1)
    table.set(WLR=None)
    assert table.coils == ""


def test_polarity_does_not_return_with_its_device():
    table = polarity_arrived()
    for table.dead in frozenset({"WR"}), frozenset():
        table.set()
        assert table.coils == ""


def test_polarity_outlasts_a_wlr_that_was_in_flight_at_a_halt():
    table = Table(Point(POLARITY), "WR_N NKR")
    table.move(End.REVERSE)
    table.wait(60)
    table.element.halt(table.now)
    table.wait(15)
    table.set(WLR=1)
    table.wait(100)
    assert table.coils == "WR"


@pytest.mark.parametrize("command_first", [False, True])
@pytest.mark.parametrize(("lost", "cause"), [(None, "cannot read power"), (0, "power open")])
def test_a_command_during_release_does_not_wait_for_ability_to_return(command_first, lost, cause):
    table = mj81("arrived", replace(MJ81, able="power"), also="power")
    steps = [lambda: table.set(power=lost), lambda: table.move(End.NORMAL)]
    for step in reversed(steps) if command_first else steps:
        step()
    table.wait(100)
    table.set(power=1, **DOWN)
    assert table.coils == ""
    assert table.take_failures() == [(cause, True)]


def test_a_command_during_release_to_the_present_position_is_not_kept_as_a_redrive():
    table = mj81("arrived")
    table.move(End.NORMAL)
    table.move(End.REVERSE)
    table.set(fRKR=0)
    table.set(**DOWN)
    assert (table.coils, table.failures) == ("", [])


def test_a_machine_that_detects_both_ends_is_not_run():
    """Or the short on fRKR would prove reverse as soon as fNKR had opened."""
    table = mj81()
    table.set(fRKR=1)
    table.move(End.REVERSE)
    assert table.coils == ""
    assert table.failures == ["frog detects both ends (fNKR made, fRKR made)"]
    table.set(fRKR=0)
    assert (table.coils, table.element.inability, table.alarms) == ("", None, [])


@pytest.mark.parametrize("stage", ["commanded", "unlocked"])
def test_a_throw_fails_when_a_machine_detects_both_ends(stage):
    table = mj81(stage)
    table.set(pRKR=1)
    assert table.coils == ""
    assert table.take_failures() == [
        ("throw stopped: tongue detects both ends (pNKR made, pRKR made)", False)
    ]
