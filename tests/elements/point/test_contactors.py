"""A point with two direction contactors in place of WR, and a contact that reports trailing."""

from dataclasses import replace

import pytest

from gateway.elements.distrust import Suspect
from gateway.elements.logic import AllOf, Not, Relay
from gateway.elements.point.behaviour import Point
from gateway.elements.point.design import Contactors, End
from gateway.elements.point.detection import Indication
from tests.elements.point.table import LENIENT, MJ81, STAGES, TRAVEL, Table, mj81
from tests.sites import design

FOUR_WIRE, UK = design("four-wire"), design("uk-nwr")
NORMAL, REVERSE = Indication(End.NORMAL), Indication(End.REVERSE)
NOWHERE, UNINTENDED = Indication(), Indication(unintended=True)
TRAILED = "machine reports trailing (intact open)"


def four_wire(made="NKR", kind=FOUR_WIRE):
    return Table(Point(kind), f"intact {made}")


def in_mid_stroke(kind=FOUR_WIRE):
    table = four_wire(kind=kind)
    table.move(End.REVERSE)
    table.set(to_reverse=1)
    table.set(NKR=0)
    table.wait(TRAVEL)
    return table


def drop(table):
    table.set(to_normal=0, to_reverse=0)
    table.wait(50)


def test_a_throw_picks_one_contactor_until_the_end_is_detected():
    table = four_wire()
    table.move(End.REVERSE)
    assert (table.coils, table.element.indication) == ("to_reverse", NORMAL)
    table.set(to_reverse=1)
    assert table.element.indication == NOWHERE, "although NKR has yet to break"
    table.set(NKR=0)
    assert table.coils_after(TRAVEL) == "to_reverse"
    table.set(RKR=1)
    assert (table.coils, table.element.indication) == ("", REVERSE)
    drop(table)
    assert (table.element.wake, table.failures, table.alarms) == (None, [], [])


def test_the_isolator_is_proven_up_before_the_contactor_picks():
    table = Table(Point(UK), "NWKR")
    table.move(End.REVERSE)
    assert table.coils_after(499) == "WIR"
    table.set(WIR=1)
    assert table.coils == "RWR WIR"


def test_a_contactor_that_does_not_pick_leaves_the_position():
    table = four_wire()
    table.move(End.REVERSE)
    assert (table.coils_after(499), table.coils_after(1)) == ("to_reverse", "")
    assert table.failures == ["reverse contactor did not pick in 500 ms (to_reverse open)"]
    table.wait(1000)
    assert table.element.indication == NORMAL


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"to_reverse": 0}, "reverse contactor dropped during the throw (to_reverse open)"),
        ({"to_normal": 1}, "normal contactor is up when it should be down (to_normal made)"),
        ({"to_normal": None}, "throw stopped: cannot read to_normal"),
    ],
)
def test_a_throw_needs_its_own_contactor_up_and_the_other_down(change, cause):
    table = in_mid_stroke()
    table.set(**change)
    assert (table.coils, table.failures) == ("", [cause])


def test_a_contactor_that_picks_with_the_isolator_stops_the_throw_at_once():
    table = Table(Point(UK), "NWKR")
    table.move(End.REVERSE)
    table.set(RWR=1)
    assert table.coils == ""
    assert table.failures == ["reverse contactor is up when it should be down (RWR made)"]


def test_a_change_of_mind_waits_for_the_proof_and_then_for_changeover():
    table = in_mid_stroke()
    table.move(End.NORMAL)
    assert table.coils_after(400) == ""
    table.set(to_reverse=0)
    assert (table.coils_after(49), table.coils_after(1)) == ("", "to_normal")


def test_the_other_contactor_is_never_picked_beside_a_welded_one():
    table = in_mid_stroke()
    table.move(End.NORMAL)
    assert {table.coils_after(10) for _ in range(200)} == {""}
    assert table.failures == ["reverse contactor did not drop in 500 ms (to_reverse made)"]
    assert "unable to move: reverse contactor up at rest (to_reverse made)" in table.alarms


@pytest.mark.parametrize("commands", [1, 3])
def test_a_contactor_that_had_not_answered_gets_its_whole_time_to_show(commands):
    table = four_wire()
    for end in [End.REVERSE, End.NORMAL, End.REVERSE, End.NORMAL][: commands + 1]:
        table.move(end)
    assert table.coils_after(499) == ""
    table.set(to_reverse=1)
    assert table.coils_after(100) == ""
    table.set(to_reverse=0)
    assert (table.coils_after(50), table.failures) == ("to_normal", [])


def test_changeover_also_parts_one_throw_from_the_next():
    table = in_mid_stroke()
    table.set(RKR=1)
    table.move(End.NORMAL)
    table.set(to_reverse=0)
    assert (table.coils_after(49), table.coils_after(1)) == ("", "to_normal")


def test_a_contactor_that_is_welded_on_arrival_fails_the_throw_and_keeps_its_own_end():
    table = in_mid_stroke()
    table.set(RKR=1)
    table.wait(550)
    assert table.failures == ["reverse contactor did not drop in 500 ms (to_reverse made)"]
    table.move(End.NORMAL)
    assert (table.coils, table.element.indication) == ("", REVERSE)
    assert [unable for _, unable in table.take_failures()] == [True]


def test_no_end_is_reported_while_the_contactor_for_the_other_is_up():
    table = Table(Point(UK), "NWKR")
    table.set(RWR=1)
    assert table.element.indication == NOWHERE
    assert table.alarms == ["unable to move: reverse contactor up at rest (RWR made)"]
    table.set(RWR=0)
    assert (table.element.indication, table.alarms) == (NORMAL, []), "the isolator was down"


def test_two_contactors_that_are_up_feed_nothing_and_prove_nothing():
    table = four_wire("RKR to_normal to_reverse")
    assert table.element.indication == NOWHERE
    assert table.element.inability.at_fault == ("to_normal", "to_reverse")


@pytest.mark.parametrize("end", End)
def test_a_point_that_was_cranked_over_is_unintended_until_a_command_is_carried_out(end):
    table = four_wire()
    table.set(NKR=0)
    table.set(RKR=1)
    assert table.element.indication == UNINTENDED
    assert table.alarms == [
        "machine not detected normal, where the point should lie (NKR open, RKR made)"
    ]
    table.move(end)
    table.set(**{f"to_{end.value}": 1})
    if end is End.NORMAL:
        table.set(RKR=0)
        table.wait(TRAVEL)
        table.set(NKR=1)
    drop(table)
    assert (table.element.indication, table.failures, table.alarms) == (Indication(end), [], [])


def test_a_point_that_falls_back_from_a_failed_throw_is_unintended():
    table = in_mid_stroke()
    table.wait(9000)
    assert table.failures == ["machine did not reach reverse in 12 s (RKR open, NKR open)"]
    drop(table)
    table.set(NKR=1)
    assert table.element.indication == UNINTENDED


def test_after_a_start_the_first_end_that_is_proven_is_remembered():
    table = four_wire("")
    assert table.alarms == ["machine proves neither normal nor reverse (NKR open, RKR open)"]
    table.set(NKR=1, intact=0)
    table.set(NKR=0, intact=1)
    table.set(RKR=1)
    assert table.element.indication == REVERSE
    table.set(RKR=0, NKR=None)
    table.set(NKR=1)
    assert table.element.indication == UNINTENDED, "a lost input forgets nothing"


@pytest.mark.parametrize(
    ("made", "seen", "alarm"),
    [
        ("pNKR fRKR", NOWHERE, "tongue and frog do not lie at the same end"),
        ("fRKR", NOWHERE, "tongue not detected reverse, where the rest of the point lies"),
        ("pNKR", Indication(degraded=End.NORMAL), "frog not detected normal, where the rest"),
    ],
)
def test_with_nothing_remembered_the_machines_must_agree(made, seen, alarm):
    table = Table(Point(replace(LENIENT, drive=UK.drive, control=None)), made)
    assert table.element.indication == seen
    assert [each[: len(alarm)] for each in table.alarms] == [alarm]


def test_a_proof_may_run_over_the_back_contact_of_the_other_contactor():
    pairs = ("to_normal", "to_reverse"), ("to_reverse", "to_normal")
    drive = Contactors(*(Relay(own, AllOf((own, Not(other)))) for own, other in pairs))
    table = in_mid_stroke(replace(FOUR_WIRE, drive=drive))
    table.set(RKR=1)
    drop(table)
    assert (table.element.indication, table.failures, table.alarms) == (REVERSE, [], [])


def test_an_arrival_within_min_travel_is_a_short_even_in_the_first_reading():
    table = four_wire()
    table.move(End.REVERSE)
    table.wait(400)
    table.set(to_reverse=1, NKR=0, RKR=1)
    assert (table.coils, table.element.indication) == ("", NOWHERE)
    assert table.failures == [
        "throw stopped: machine cannot have reached reverse in less than 1 s (RKR made)"
    ]


def test_a_detection_that_never_broke_is_not_believed_even_after_a_restart():
    table = four_wire()
    table.move(End.REVERSE)
    table.set(to_reverse=1)
    table.wait(1500)
    assert table.alarms == []
    restarted = Point(FOUR_WIRE)
    restarted.distrust(table.element.suspects)
    assert Table(restarted, "intact NKR").element.indication == NOWHERE
    table.set(RKR=1)
    assert table.element.suspects == {Suspect("NKR", True), Suspect("RKR", True)}


@pytest.mark.parametrize(("ran", "seen"), [(499, NORMAL), (500, NOWHERE)])
def test_a_machine_that_hardly_ran_is_run_back_and_then_believed(ran, seen):
    table = four_wire()
    table.move(End.REVERSE)
    table.set(to_reverse=1)
    table.wait(ran)
    table.move(End.NORMAL)
    drop(table)
    table.set(to_normal=1)
    assert table.coils_after(999) == "to_normal"
    table.wait(1)
    assert table.element.indication == seen


def test_a_newcomer_at_rest_is_blamed_alone():
    table = four_wire()
    table.set(RKR=1)
    assert table.element.suspects == {Suspect("RKR", True)}


def test_the_link_ends_a_throw_only_until_its_contactor_is_picked():
    waiting, picked = Table(Point(UK), "NWKR"), four_wire()
    for table in waiting, picked:
        table.move(End.REVERSE)
        table.element.link_lost(table.now)
    assert (waiting.coils, picked.coils) == ("", "to_reverse")


def test_the_link_ends_a_throw_that_was_turned_round_before_its_contactor_proved():
    table = four_wire(made="")
    table.move(End.REVERSE)
    table.move(End.NORMAL)
    table.element.link_lost(table.now)
    assert table.coils_after(600) == ""


def test_wr_without_a_lock_is_driven_once_the_contactors_are_up():
    table = mj81("commanded", replace(MJ81, lock=None))
    assert table.coils == "fMCR pMCR"
    table.set(pMCR=1, fMCR=1)
    assert table.coils == "WR_R fMCR pMCR"
    table.set(WR_N=0, WR_R=1, fNKR=0)
    table.element.halt(table.now)
    assert table.element.suspects == {Suspect("pNKR", True)}, "it was fed, and did not break"


def test_trailing_is_unintended_for_as_long_as_it_lasts():
    table = four_wire()
    table.set(intact=0)
    assert (table.element.indication, table.element.inability) == (UNINTENDED, None)
    table.set(NKR=0)
    assert (table.alarms, table.element.faults["trailed"].at_fault) == ([TRAILED], ("intact",))
    table.set(NKR=None)
    assert table.element.indication == UNINTENDED
    table.set(NKR=1, intact=None)
    assert table.element.indication == NOWHERE
    table.set(intact=1)
    assert (table.element.indication, table.alarms) == (NORMAL, [])


@pytest.mark.parametrize("goes_back", [False, True])
def test_a_trailed_point_is_thrown_and_fails_if_it_is_still_trailed(goes_back):
    table = in_mid_stroke()
    table.set(intact=0)
    assert (table.coils, table.element.indication) == ("to_reverse", UNINTENDED)
    table.set(RKR=1)
    assert (table.coils, table.element.indication) == ("", UNINTENDED)
    table.set(intact=goes_back)
    drop(table)
    assert table.element.indication == (REVERSE if goes_back else UNINTENDED)
    assert table.failures == ([] if goes_back else [f"throw to reverse failed: {TRAILED}"])


def test_any_machine_that_is_trailed_takes_the_degraded_side_away():
    tongue, frog = LENIENT.machines
    table = mj81("locked", replace(LENIENT, machines=(tongue, replace(frog, trailed="forced"))))
    table.set(**STAGES["locked"], fRKR=0)
    assert table.element.indication == Indication(degraded=End.REVERSE)
    table.set(forced=1)
    assert (table.element.indication, table.alarms) == (
        UNINTENDED,
        ["frog reports trailing (forced made)"],
    )


def test_min_travel_does_not_begin_again_for_a_machine_that_is_on_its_way():
    table = four_wire()
    for end, ran in (End.REVERSE, 800), (End.NORMAL, 10), (End.REVERSE, 300):
        table.move(end)
        drop(table)
        table.set(**{f"to_{end.value}": 1}, NKR=0)
        table.wait(ran)
    table.set(RKR=1)
    assert (table.element.indication, table.failures) == (REVERSE, [])
