"""A point that is worked by hand."""

from dataclasses import replace

from gateway.elements.point.behaviour import Point
from gateway.elements.point.design import End
from gateway.elements.point.detection import Indication
from tests.elements.point.table import LENIENT, Table
from tests.sites import design

HAND = design("hand-point")
BETWEEN = "blades proves neither normal nor reverse (NKR open, RKR open)"


def test_either_end_is_reported_with_no_memory_and_no_alarm():
    table = Table(Point(HAND), "NKR")
    for change, end in ({"NKR": 0}, None), ({"RKR": 1}, End.REVERSE), ({"RKR": 0}, None):
        table.set(**change)
        table.wait(11_999)
        assert (table.element.indication, table.alarms) == (Indication(end), [])
    table.set(NKR=1)
    assert (table.element.indication.end, table.element.wake) == (End.NORMAL, None)


def test_a_point_that_is_left_between_the_ends_raises_an_alarm_after_move_timeout():
    table = Table(Point(HAND), "")
    table.wait(6000)
    table.set()
    table.wait(6000)
    table.set()
    assert (table.alarms, table.element.wake) == ([BETWEEN], None)
    table.set(RKR=1)
    table.set(RKR=0)
    assert table.alarms == []


def test_the_time_does_not_run_while_it_cannot_be_seen():
    table = Table(Point(HAND), "")
    table.set(NKR=None)
    table.wait(20_000)
    assert table.alarms == ["unable to move: cannot read NKR"]
    table.set(NKR=0)
    assert table.alarms == []


def test_every_command_but_to_where_it_lies_is_refused_as_unable():
    table = Table(Point(HAND), "NKR")
    table.move(End.NORMAL)
    assert table.take_failures() == []
    table.move(End.REVERSE)
    assert table.take_failures() == [("the point is only detected, and has no drive", True)]
    assert (table.coils, table.alarms, table.element.wake) == ("", [], None)


def test_after_both_ends_at_once_even_the_contact_that_was_there_first_is_not_believed():
    """It is the shorted one if somebody has thrown the point, and is now throwing it back."""
    table = Table(Point(HAND), "NKR")
    table.set(RKR=1)
    assert "unable to move: blades detects both ends (NKR made, RKR made)" in table.alarms
    table.set(RKR=0)
    assert table.element.indication == Indication()
    assert table.alarms == ["not trusted: NKR may be stuck made and has yet to be seen open"]
    table.set(NKR=0, RKR=1)
    assert (table.element.indication.end, table.alarms) == (End.REVERSE, [])


def test_several_machines_must_agree_and_any_may_report_trailing():
    tongue, frog = (replace(each, contactor=None) for each in LENIENT.machines)
    table = Table(Point(replace(HAND, machines=(tongue, replace(frog, trailed="forced")))), "pNKR")
    assert table.element.indication == Indication(degraded=End.NORMAL)
    table.wait(6000)
    table.set(fRKR=1)
    assert (table.element.indication, table.alarms) == (Indication(), [])
    table.wait(6000)
    assert table.alarms[0].startswith("tongue and frog do not lie at the same end")
    table.set(forced=1)
    assert table.element.indication == Indication(unintended=True)
