"""Machines that are started one after another."""

from dataclasses import replace

import pytest

from gateway.elements.distrust import Suspect
from gateway.elements.logic import AllOf, Relay
from gateway.elements.point.behaviour import Point
from gateway.elements.point.design import CutOff, End, Polarity
from gateway.times import MS
from tests.elements.point.table import FROG, MJ81, TONGUE, TRAVEL, Table, mj81
from tests.sites import design

TWO = replace(MJ81, stagger=200 * MS)
SLOW = replace(MJ81, stagger=2000 * MS)
BOTH = "WLR WR_R fMCR pMCR"


def tongue_picked(kind=TWO):
    table = mj81("commanded", kind)
    table.set(WLR=1)
    table.set(WR_N=0, WR_R=1)
    return table


def tongue_running(kind=TWO):
    table = tongue_picked(kind)
    table.set(pMCR=1)
    table.set(pNKR=0)
    return table


def test_five_machines_start_in_the_order_of_the_file_once_wr_is_proven():
    order = ["p1", "p2", "p3", "f1", "f2"]
    table = Table(Point(design("high-speed-5")), "WR_N " + " ".join(f"{x}NKR" for x in order))
    table.move(End.REVERSE)
    assert table.coils == "WLR"
    table.set(WLR=1)
    assert table.coils_after(499) == "WLR WR_R"
    table.set(WR_N=0, WR_R=1)
    fed = {"WLR", "WR_R"}
    for at in order:
        fed.add(f"{at}MCR")
        table.wait(400)
        assert table.element.outputs == fed, "the time counts from the proof"
        table.set(**{f"{at}MCR": 1, f"{at}NKR": 0})
        table.wait(199)
        assert table.element.outputs == fed
        table.wait(1)
    table.wait(TRAVEL)
    table.set(**{f"{at}RKR": 1 for at in order})
    assert (table.coils, table.element.indication.end, table.failures) == ("", End.REVERSE, [])


def test_a_stall_starts_only_one_machine():
    five = design("high-speed-5")
    table = Table(Point(five), "WR_R")
    table.move(End.REVERSE)
    table.set(WLR=1)
    table.set(p1MCR=1)
    table.now += 5000 * MS
    table.set()
    assert (table.coils, table.failures) == ("WLR WR_R p1MCR p2MCR", [])


def test_a_contactor_that_does_not_pick_fails_the_throw_and_the_rest_can_be_thrown_back():
    table = tongue_running()
    assert (table.coils_after(699), table.coils_after(1)) == (BOTH, "")
    assert table.failures == ["frog contactor did not pick in 500 ms (fMCR open)"]
    assert table.element.suspects == frozenset(), "the frog was never fed"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"fMCR": 1}, "frog contactor is up when it should be down (fMCR made)"),
        ({"pMCR": 0}, "tongue contactor dropped during the throw (pMCR open)"),
        ({"WR_R": 0}, "WR left reverse during the throw (WR_R open, WR_N open)"),
    ],
)
def test_the_throw_is_supervised_between_two_starts(change, cause):
    table = tongue_running()
    table.set(**change)
    assert (table.coils, table.failures) == ("", [cause])


def test_move_timeout_counts_from_the_command():
    table = tongue_running(SLOW)
    table.wait(2000)
    table.set(fMCR=1, fNKR=0)
    assert (table.coils_after(9999), table.coils_after(1)) == (BOTH, "")


@pytest.mark.parametrize(("after", "hasty"), [(999, True), (1000, False)])
def test_min_travel_counts_for_each_machine_from_its_own_start(after, hasty):
    table = tongue_running(SLOW)
    table.wait(1000)
    table.set(pRKR=1)
    table.wait(1000)
    table.set(fMCR=1, fNKR=0)
    table.wait(after)
    table.set(fRKR=1)
    cause = "throw stopped: frog cannot have reached reverse in less than 1 s (fRKR made)"
    assert table.failures == [cause] * hasty
    assert table.element.indication.end is (None if hasty else End.REVERSE)


def test_a_machine_cannot_arrive_before_its_start():
    table = tongue_running(SLOW)
    table.wait(1500)
    table.set(pRKR=1, fNKR=0, fRKR=1)
    assert (table.element.indication.end, table.element.suspects) == (None, {Suspect("fRKR", True)})


@pytest.mark.parametrize(("ran", "end"), [(None, End.NORMAL), (499, End.NORMAL), (500, None)])
def test_a_detection_must_break_only_once_its_own_machine_has_run(ran, end):
    table = tongue_running(SLOW)
    table.wait(1999)
    if ran:
        table.wait(1)
        table.set(fMCR=1)
        table.wait(ran)
    table.move(End.NORMAL)
    table.set(pMCR=0, fMCR=0)
    table.wait(50)
    table.set(WR_N=1, WR_R=0)
    table.set(pMCR=1)
    table.wait(1900)
    table.set(pNKR=1)
    if ran:
        table.wait(100)
        table.set(fMCR=1)
        assert table.coils_after(999) == "WLR WR_N fMCR pMCR", "it is run back for longer"
        table.wait(1)
    assert table.element.indication.end is end


def test_a_change_of_mind_stops_every_motor_before_wr_goes_over():
    table = tongue_running()
    table.wait(200)
    table.set(fMCR=1, fNKR=0)
    table.move(End.NORMAL)
    table.set(pMCR=0)
    assert table.coils_after(400) == "WLR"
    table.set(fMCR=0)
    assert (table.coils_after(49), table.coils_after(1)) == ("WLR", "WLR WR_N")
    table.set(WR_N=1, WR_R=0)
    assert table.coils == "WLR WR_N pMCR"


def test_a_polarity_output_also_waits_for_the_motors_to_stop():
    table = mj81("commanded", replace(TWO, drive=Polarity("WR")))
    assert (table.coils, table.coils_after(50)) == ("WR", "WLR WR")
    table.set(WLR=1, WR_N=0, WR_R=1)
    table.set(pMCR=1, pNKR=0)
    table.move(End.NORMAL)
    assert table.coils_after(400) == "WLR WR"
    table.set(pMCR=0)
    assert (table.coils_after(49), table.coils_after(1)) == ("WLR WR", "WLR")


def test_direction_contactors_come_first_too():
    table = mj81("commanded", replace(TWO, drive=design("uk-nwr").drive, control=None, lock=None))
    assert table.coils == "RWR"
    table.set(RWR=1)
    table.set(pMCR=1, pNKR=0)
    assert (table.coils, table.coils_after(200)) == ("RWR pMCR", "RWR fMCR pMCR")


def test_no_contactor_is_picked_for_a_point_that_has_arrived():
    at_once, later = Table(Point(TWO), "WR_N pNKR fNKR"), Table(Point(SLOW), "WR_R fRKR")
    at_once.set(pNKR=0, fNKR=0)
    at_once.set(pRKR=1, fRKR=1)
    for table in at_once, later:
        table.move(End.REVERSE)
        table.set(WLR=1)
        table.set(WR_N=0, WR_R=1)
    later.set(pMCR=1)
    later.wait(1999)
    later.set(pRKR=1)
    assert (at_once.coils, later.coils, later.coils_after(1)) == ("", "", "")


def test_individual_cut_off_drops_a_contactor_while_the_next_still_waits():
    table = tongue_running(replace(SLOW, cut_off=CutOff.INDIVIDUAL))
    table.wait(1500)
    table.set(pRKR=1)
    assert table.coils == "WLR WR_R"
    table.set(pMCR=0)
    assert table.coils_after(500) == "WLR WR_R fMCR"


def test_a_contactor_in_flight_at_a_halt_gets_the_time_to_show():
    table = tongue_picked()
    table.element.halt(table.now)
    table.set(WLR=0)
    table.wait(49)
    table.set(pMCR=1)
    assert table.element.inability is None


def test_a_proof_may_include_the_contact_of_the_lock():
    machines = (
        replace(each, contactor=Relay(each.contactor.coil, AllOf((each.contactor.up, "WLR"))))
        for each in (TONGUE, FROG)
    )
    table = tongue_running(replace(TWO, machines=tuple(machines)))
    assert (table.coils_after(200), table.failures) == (BOTH, [])


def test_a_machine_is_not_cut_off_by_what_it_detected_before_its_start():
    table = Table(Point(replace(TWO, cut_off=CutOff.INDIVIDUAL)), "WR_R fRKR")
    table.move(End.REVERSE)
    table.set(WLR=1)
    table.set(pMCR=1)
    table.set(fRKR=0)
    table.wait(200)
    table.set(fMCR=1)
    assert table.coils == BOTH
