from itertools import product

import pytest

from gateway.elements.signal.design import Luminosity
from tests.elements.signal.mast import FULL, Mast
from tests.sites import design

NAMES = ["stop", "alert", "caution", "reduce", "proceed"]


@pytest.mark.parametrize(("old", "new"), list(product(NAMES, repeat=2)))
def test_a_change_reports_only_its_result(old, new):
    mast = Mast(aspect=old)
    mast.show(new)
    assert mast.pictures == list(dict.fromkeys([old, new]))
    assert mast.alarms == []


@pytest.mark.parametrize(
    ("old", "new", "steps"),
    [
        ("stop", "reduce", ["yellow", "green yellow"]),
        ("reduce", "stop", ["yellow", ""]),
        ("proceed", "reduce", ["", "yellow", "green yellow"]),
        ("stop", "alert", ["yellow2", "yellow yellow2"]),
        ("alert", "stop", ["yellow2", ""]),
        ("caution", "alert", ["", "yellow2", "yellow yellow2"]),
    ],
)
def test_lamps_change_one_at_a_time(old, new, steps):
    mast = Mast(aspect=old)
    mast.show(new)
    assert mast.steps == steps


@pytest.mark.parametrize("already_shown", [False, True])
@pytest.mark.parametrize(
    ("aspect", "lamp", "result"),
    [
        ("proceed", "green", "caution"),
        ("reduce", "green", "caution"),
        ("reduce", "yellow", "stop"),
        ("caution", "yellow", "stop"),
        ("alert", "yellow", "stop"),
        ("alert", "yellow2", "stop"),
    ],
)
def test_a_failed_lamp_falls_back_and_stays_there_when_mended(aspect, lamp, result, already_shown):
    mast = Mast(aspect=aspect if already_shown else None)
    mast.stuck = {lamp: False}
    mast.run() if already_shown else mast.show(aspect)
    assert mast.picture == result
    assert mast.alarms == [f"{lamp} lamp failed ({lamp} open)"]
    mast.stuck = {}
    mast.run()
    assert mast.picture == result
    mast.show(aspect)
    assert (mast.picture, mast.alarms) == (aspect, [])


@pytest.mark.parametrize(
    ("aspect", "lamp", "never"), [("reduce", "yellow", "green"), ("alert", "yellow2", "yellow")]
)
def test_the_lamp_that_would_read_less_restrictive_depends_on_the_other(aspect, lamp, never):
    mast = Mast()
    mast.stuck = {lamp: False}
    mast.show(aspect)
    assert mast.steps == [lamp, ""]
    mast = Mast(aspect=aspect)
    mast.set(**{lamp: 0})
    assert never not in mast.element.outputs


def test_yellow_outlasts_a_green_that_was_in_flight():
    mast = Mast(aspect="caution")
    mast.command("reduce")
    mast.wait(10)
    mast.command("stop")
    mast.wait(50)
    assert mast.coils == "yellow"
    mast.set(green=1)
    mast.wait(100)
    assert mast.coils == "yellow"
    mast.set(green=0)
    assert (mast.coils, mast.alarms) == ("", [])


def test_a_failed_stop_lamp_is_no_aspect_and_comes_back_by_itself():
    mast = Mast(aspect="stop")
    mast.set(red=0)
    assert (mast.picture, mast.alarms) == ("none", ["red lamp failed (red open)"])
    mast.set(red=1)
    assert (mast.picture, mast.alarms) == ("stop", [])


@pytest.mark.parametrize(("aspect", "lamp"), [("caution", "yellow2"), ("proceed", "yellow")])
def test_a_lamp_that_should_be_dark_drops_the_signal_to_stop(aspect, lamp):
    mast = Mast(aspect=aspect)
    mast.set(**{lamp: 1})
    assert mast.coils == ""
    assert mast.alarms == [f"{lamp} lamp proved when it should be dark ({lamp} made)"]
    mast.run()
    assert (mast.coils, mast.picture) == ("", "stop")


def test_a_stop_lamp_that_proves_beside_a_lit_lamp_is_not_believed_until_it_has_been_dark():
    mast = Mast(aspect="caution")
    mast.set(red=1)
    assert mast.coils == ""
    assert mast.alarms[0] == "red lamp proved when it should be dark (red made)"
    mast.run()
    assert (mast.coils, mast.picture) == ("", "none")
    mast.show("caution")
    mast.show("stop")
    assert (mast.picture, mast.alarms) == ("stop", [])


def test_a_welded_green_gets_a_yellow_beside_it_and_is_reported_as_it_then_shows():
    mast = Mast(aspect="proceed")
    mast.stuck = {"green": True, "red": False}
    mast.show("caution")
    mast.show("caution")
    assert (mast.steps, mast.picture) == (["", "yellow"], "reduce")
    assert "green lamp proved when it should be dark (green made)" in mast.alarms


def test_an_unreadable_lamp_drops_everything_and_nothing_returns():
    mast = Mast(aspect="reduce")
    mast.set(red=None)
    assert (mast.coils, mast.picture, mast.alarms) == (
        "",
        "none",
        ["held at stop: cannot read red"],
    )
    mast.command("proceed")
    mast.set(red=0)
    mast.run()
    assert (mast.steps, mast.picture, mast.alarms) == ([""], "stop", [])


def test_commands_in_quick_succession_cannot_keep_an_old_report_standing():
    mast = Mast(aspect="proceed")
    mast.command("caution")
    mast.set(green=0)
    for name in ["stop", "caution"] * 12:
        mast.command(name)
        mast.wait(45)
    assert mast.picture == "none"


def test_dark_switching_keeps_the_aspect_and_ends_with_the_link():
    mast = Mast(FULL, "caution")
    mast.show("proceed", dark=True)
    assert (mast.coils, mast.picture, mast.alarms) == ("dark", "proceed dark", [])
    mast.element.link_lost(mast.now)
    mast.run()
    assert (mast.coils, mast.picture) == ("", "stop")


def test_a_signal_that_does_not_go_dark_shows_stop():
    mast = Mast(FULL)
    mast.stuck = {"red": True}
    mast.show("proceed", dark=True)
    assert (mast.coils, mast.picture) == ("", "stop")


def test_without_their_relays_dark_and_night_change_nothing():
    mast = Mast()
    mast.element.dim(Luminosity.NIGHT, 0)
    mast.show("proceed", dark=True)
    assert (mast.picture, mast.element.luminosity) == ("proceed", Luminosity.DAY)


def test_night_is_reported_once_proven_and_ends_with_the_link():
    mast = Mast(FULL, "stop")
    mast.element.dim(Luminosity.NIGHT, mast.now)
    assert (mast.coils, mast.element.luminosity) == ("night", Luminosity.DAY)
    mast.run()
    assert mast.element.luminosity is Luminosity.NIGHT
    mast.element.link_lost(mast.now)
    mast.run()
    assert (mast.coils, mast.element.luminosity, mast.alarms) == ("", Luminosity.DAY, [])


@pytest.mark.parametrize(("stuck", "alarm"), [("night", "night relay"), ("red", "red lamp")])
def test_a_level_that_fails_gives_way_to_the_default(stuck, alarm):
    mast = Mast(FULL, "stop")
    mast.element.dim(Luminosity.NIGHT, mast.now)
    mast.stuck = {stuck: False}
    mast.run()
    assert (mast.coils, mast.element.luminosity) == ("", Luminosity.DAY)
    assert mast.alarms[0].startswith(alarm)


def test_a_default_of_night_needs_no_output():
    mast = Mast(design("three-aspect", "yellow green day", luminosity="night"))
    assert (mast.coils, mast.element.luminosity) == ("", Luminosity.NIGHT)
    mast.element.dim(Luminosity.DAY, 0)
    assert (mast.coils, mast.element.luminosity) == ("day", Luminosity.DAY)
