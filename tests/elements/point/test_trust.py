"""Which contacts a point stops believing, and exactly when it believes them again."""

from dataclasses import replace

import pytest

from gateway.elements.distrust import Suspect
from gateway.elements.logic import AllOf, AnyOf, Not
from gateway.elements.point.behaviour import Point
from gateway.elements.point.design import Detection, End, Machine
from gateway.elements.point.detection import Indication
from gateway.times import MS
from tests.elements.point.table import LENIENT, Table, mj81
from tests.sites import design

NS = design("ns")
WR = {End.NORMAL: "WR_N", End.REVERSE: "WR_R"}
KR = {End.NORMAL: "NKR", End.REVERSE: "RKR"}


def detected_by(normal, reverse):
    return replace(NS, machines=(Machine("machine", Detection(normal, reverse)),))


def pair(join, first, second):
    return join((first, second))


SERIES = detected_by(pair(AllOf, "NKR", "NKR2"), pair(AllOf, "RKR", "RKR2"))
PARALLEL = detected_by(pair(AnyOf, "NKR", "NKR2"), pair(AnyOf, "RKR", "RKR2"))


def lying(end=End.NORMAL, kind=NS, also=""):
    return Table(Point(kind), f"{WR[end]} {KR[end]} {also}")


def run(table, end, ms=0, slow=0):
    """Command an end. WLR and WR follow, and the motor runs for a time, but no detection moves."""
    under_way = bool(table.coils)
    table.move(end)
    table.wait(50 if under_way else slow)
    table.set(WLR=1)
    table.wait(slow)
    table.set(**{WR[end]: 1, WR[end.opposite]: 0})
    table.wait(ms)


def halt(table):
    table.element.halt(table.now)
    table.set(WLR=0)


def proves(table):
    return table.element.indication.end


def liars(table):
    return {each.circuit for each in table.element.suspects}


def comes_home_after(table, ms):
    run(table, End.NORMAL, ms - 1)
    before = proves(table), table.coils
    table.wait(1)
    return [before, (proves(table), table.coils)] == [(None, "WLR WR_N"), (End.NORMAL, "")]


def test_a_short_run_out_is_run_home_for_prove_time():
    table = lying()
    run(table, End.REVERSE, 100)
    assert comes_home_after(table, 500)


def test_a_throw_whose_motor_never_ran_adds_nothing_to_the_run_home():
    table = lying()
    table.move(End.REVERSE)
    halt(table)
    run(table, End.REVERSE, 100)
    assert comes_home_after(table, 500)


def test_a_run_home_that_is_broken_off_proves_nothing_and_the_next_is_twice_as_long():
    table = lying()
    for end, ms in (End.REVERSE, 100), (End.NORMAL, 400), (End.REVERSE, 300):
        run(table, end, ms)
    assert comes_home_after(table, 1000)


def test_a_run_home_that_was_complete_at_a_halt_counts_although_the_tick_is_late():
    table = lying()
    run(table, End.REVERSE, 100)
    run(table, End.NORMAL)
    table.now += 500 * MS
    halt(table)
    assert proves(table) is End.NORMAL


@pytest.mark.parametrize("end", End)
@pytest.mark.parametrize(("slow", "ms"), [(0, 600), (100, 400), (400, 10)])
@pytest.mark.parametrize("stopped", [False, True])
def test_detection_that_has_not_broken_in_prove_time_proves_no_return(end, slow, ms, stopped):
    table = lying(end)
    run(table, end.opposite, ms, slow)
    if stopped:
        halt(table)
        assert liars(table) == {KR[end]}
    run(table, end, 5000)
    assert proves(table) is None


@pytest.mark.parametrize(
    ("kind", "also", "believed"),
    [
        (SERIES, "NKR2", True),
        (detected_by(pair(AllOf, "NKR", Not("back")), "RKR"), "", True),
        (PARALLEL, "NKR2", False),
        (detected_by("NKR", pair(AllOf, "RKR", "RKR2")), "", False),
        (detected_by(pair(AllOf, "NKR", "lock"), pair(AllOf, "RKR", "lock")), "lock", False),
    ],
    ids=["in series", "front and back", "in parallel", "only the other end", "a shared contact"],
)
def test_it_does_if_two_contacts_of_its_own_would_have_had_to_stick(kind, also, believed):
    table = lying(kind=kind, also=also)
    run(table, End.REVERSE, 600)
    run(table, End.NORMAL)
    assert (proves(table) is End.NORMAL) is believed


def test_the_end_that_a_throw_is_leaving_is_not_remembered_as_a_liar():
    table = lying()
    run(table, End.REVERSE, 600)
    assert (liars(table), table.alarms) == (set(), [])


def test_a_liar_is_remembered_at_rest_whichever_way_the_last_throw_went():
    table = lying()
    table.element.distrust({Suspect("RKR", True)})
    table.element.distrust({Suspect("NKR", True)})
    assert (liars(table), proves(table)) == ({"NKR", "RKR"}, None)


def test_detection_opposite_to_wr_is_distrusted_only_if_nobody_saw_it_come_about():
    unseen, seen = Table(Point(NS), "WR_R NKR"), lying(End.REVERSE)
    seen.set(RKR=0, NKR=1)
    for table in unseen, seen:
        run(table, End.NORMAL, 1000)
    assert (proves(unseen), proves(seen)) == (None, End.NORMAL)


@pytest.mark.parametrize("end", End)
def test_a_proven_position_is_not_given_up_for_one_that_is_distrusted(end):
    table = lying(end.opposite)
    table.element.distrust({Suspect(KR[end], True)})
    for _ in range(2):
        table.move(end)
    refusal = f"not trusted: {KR[end]} may be stuck made"
    # As a failure: the point is still able to move, so "unable" would leave the command unanswered.
    told = [(cause.startswith(refusal), unable) for cause, unable in table.take_failures()]
    assert (table.coils, told) == ("", [(True, False)] * 2)


@pytest.mark.parametrize("contact", ["pRKR", "fRKR"])
def test_either_machine_that_arrives_too_soon_stops_the_throw(contact):
    table = mj81("moving")
    table.set(**{contact: 1})
    assert (table.coils, liars(table)) == ("", {contact})


def test_a_circuit_of_several_contacts_that_arrives_too_soon_proves_nothing():
    table = lying(kind=PARALLEL, also="NKR2")
    run(table, End.REVERSE)
    table.set(NKR=0, NKR2=0)
    table.set(RKR=1, RKR2=1)
    assert (table.coils, proves(table)) == ("", None)


def test_after_a_throw_the_new_position_is_the_one_that_is_not_blamed():
    table = mj81("locked")
    table.set(pNKR=1)
    table.set(fNKR=1)
    table.set(pNKR=0, fNKR=0)
    assert proves(table) is End.REVERSE


def test_a_position_that_was_not_proven_does_not_spare_its_contact():
    table = Table(Point(NS), "WR_N")
    table.element.distrust({Suspect("WR_N", True)})
    for levels in {"NKR": 1}, {"RKR": 1}, {"RKR": 0}, {"WR_N": 0}, {"WR_N": 1}:
        table.set(**levels)
    assert proves(table) is None


@pytest.mark.parametrize("fault", [{"RKR": 1}, {"RKR": 1, "RKR2": 1}], ids=["differ", "both ends"])
def test_a_new_liar_does_not_clear_an_old_one(fault):
    table = lying(kind=SERIES, also="NKR2")
    table.element.distrust({Suspect("WR_N", True)})
    table.set(**fault)
    table.wait(500)
    table.set(RKR=0, RKR2=0)
    assert proves(table) is None


def test_other_contacts_that_change_do_not_put_off_the_comparison():
    table = lying(kind=PARALLEL, also="NKR2")
    table.set(NKR2=0)
    table.wait(499)
    table.set(WLR=1)
    assert proves(table) is End.NORMAL
    table.wait(1)
    assert proves(table) is None


@pytest.mark.parametrize(
    ("levels", "liar", "degraded"),
    [
        ({"fNKR": 0}, None, End.NORMAL),
        ({}, "fNKR", End.NORMAL),
        ({"fRKR": 1}, None, None),
        ({}, "pNKR", None),
    ],
)
def test_degraded_needs_trust_in_the_crucial_machine_and_no_contradiction(levels, liar, degraded):
    table = mj81(kind=LENIENT)
    table.element.distrust({Suspect(liar, True)} if liar else set())
    table.set(**levels)
    assert table.element.indication == Indication(degraded=degraded)


@pytest.mark.parametrize(("runs", "home"), [(3, End.NORMAL), (4, None)])
def test_three_short_runs_out_can_be_made_good_but_not_four(runs, home):
    table = lying()
    for _ in range(runs):
        run(table, End.REVERSE, 100)
        halt(table)
    run(table, End.NORMAL, 5000)
    assert proves(table) is home


@pytest.mark.parametrize(
    ("circuit", "own"),
    [
        (AllOf(("NKR", Not("RKR"))), "NKR"),
        (AllOf(("NKR", "WLR")), "NKR"),
        (AllOf(("NKR", Not("back"), "WLR")), AllOf(("NKR", Not("back")))),
        (AllOf((AnyOf(("NKR", "NKR2")), Not("RKR"))), AnyOf(("NKR", "NKR2"))),
        (AllOf(("WLR", Not("back"))), AllOf(("WLR", Not("back")))),
    ],
)
def test_a_contact_that_is_shared_or_borrowed_is_no_part_of_what_must_break(circuit, own):
    assert detected_by(circuit, "RKR").own[circuit] == own
