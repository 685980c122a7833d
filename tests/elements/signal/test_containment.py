"""A stray lamp, step by step: when the dark relay is tried, held and let go, and what is lit."""

from dataclasses import replace

import pytest

from gateway.elements.signal.design import Reading
from tests.elements.signal.mast import FIVE, Mast
from tests.sites import CHANNELS, design

DARK = design("five-aspect", f"{CHANNELS['five-aspect'][0]} dark")


def darkened(lamp, aspect=None):
    mast = Mast(DARK, aspect)
    mast.set(red=0, **{lamp: 1})
    assert "dark" in mast.coils
    mast.set(yellow=0, yellow2=0, green=0)
    assert mast.coils_after(1000) == "dark"
    return mast


@pytest.mark.parametrize(
    ("lamp", "shown", "too_strict", "enough"),
    [
        ("green", None, "reduce", "proceed"),
        ("yellow", None, "alert", "caution"),
        ("yellow2", None, "stop", "alert"),
        ("yellow", "proceed", "alert", "caution"),
    ],
)
def test_the_darkness_ends_with_a_command_that_allows_what_the_lamp_would_show(
    lamp, shown, too_strict, enough
):
    mast = darkened(lamp, shown)
    mast.command(too_strict)
    assert (mast.coils, mast.element.wake) == ("dark", None)
    mast.command(enough)
    assert mast.coils == ""


def darkened_while_green_was_going_out():
    mast = Mast(DARK, "proceed")
    mast.command("stop")
    mast.set(yellow=1)
    mast.set(yellow=0, green=0)
    return mast


def test_a_lamp_that_had_yet_to_go_out_when_the_darkness_came_may_be_stray_too():
    mast = darkened_while_green_was_going_out()
    mast.command("caution")
    assert mast.coils_after(1000) == "dark"
    mast.command("proceed")
    assert mast.coils == ""


def test_the_darkness_outlasts_blindness_but_not_the_loss_of_its_output():
    mast = darkened("green")
    mast.set(red=None)
    mast.command("proceed")
    assert mast.coils == "dark"
    mast.dead = frozenset(["dark"])
    mast.set()
    assert mast.coils == ""


def test_the_darkness_outlasts_another_contact_that_shorts():
    mast = darkened("green")
    mast.set(yellow=1)
    assert mast.coils_after(1000) == "dark"


def test_the_dark_relay_is_given_up_if_any_lamp_outlasts_it():
    mast = Mast(DARK)
    mast.set(red=0, green=1)
    mast.set(yellow2=1)
    mast.set(green=0)
    assert (mast.coils_after(499), mast.coils_after(1)) == ("dark", "")


@pytest.mark.parametrize("then", [[{"yellow2": 1}], [{"green": 0}, {"green": 1}]])
def test_it_is_tried_again_for_a_new_stray_lamp(then):
    mast = Mast(DARK, "caution")
    mast.set(green=1)
    assert mast.coils_after(1200) == "yellow"
    for levels in then:
        mast.set(**levels)
    assert "dark" in mast.coils


def test_a_green_that_outlasts_proceed_gets_its_yellow_after_prove_time():
    mast = Mast(aspect="proceed")
    mast.command("stop")
    assert (mast.coils_after(499), mast.coils_after(1)) == ("", "yellow")


@pytest.mark.parametrize("known", [False, True])
def test_after_blindness_a_lamp_gets_its_time_to_go_out_before_another_is_lit(known):
    mast = Mast()
    if known:
        mast.set(red=0, green=1)
    mast.set(red=None)
    mast.wait(600)
    mast.set(red=0, green=1)
    assert (mast.coils_after(499), mast.coils_after(1)) == ("", "yellow")


def test_a_lamp_that_is_stray_itself_is_not_the_one_that_is_lit():
    unsaid = tuple(Reading(each.name, (each.look,)) for each in FIVE.aspects)
    mast = Mast(replace(FIVE, readings=unsaid))
    mast.set(red=0, yellow=1, green=1)
    assert mast.coils == "yellow2"


def test_no_lamp_is_lit_where_the_readings_say_that_it_is_no_better():
    mast = Mast()
    mast.set(red=0, yellow=1, green=1)
    assert mast.coils_after(5000) == ""


def test_no_lamp_is_lit_that_would_make_a_less_restrictive_aspect():
    stop, _, caution, reduce, proceed = FIVE.aspects
    mast = Mast(replace(FIVE, aspects=(stop, proceed, caution, reduce)))
    mast.set(red=0, yellow=1)
    assert mast.coils == ""


@pytest.mark.parametrize("levels", [{"red": 0}, {"green": 1}], ids=["dead red", "shorted green"])
def test_a_signal_that_has_made_up_its_mind_sleeps(levels):
    mast = Mast()
    mast.set(**levels)
    assert (mast.coils_after(500), mast.element.wake) == ("", None)


def test_a_lamp_that_the_dark_relay_did_not_put_out_gets_its_time_again():
    mast = Mast(DARK, "caution")
    mast.set(green=1)
    mast.wait(500)
    mast.set(yellow=0)
    assert not any("yellow lamp failed" in each for each in mast.alarms)


def test_only_the_last_of_two_lamps_gets_its_time_again():
    mast = Mast(DARK, "alert")
    mast.set(green=1)
    mast.wait(500)
    mast.set(yellow2=0)
    assert mast.coils == "yellow2"


def test_a_lamp_on_its_way_out_keeps_its_time_when_the_dark_relay_is_given_up():
    mast = darkened_while_green_was_going_out()
    mast.set(green=1)
    mast.command("reduce")
    assert (mast.coils_after(499), mast.coils_after(1)) == ("", "yellow")


def test_a_command_is_not_kept_for_a_later_stray_lamp():
    mast = Mast()
    mast.set(green=1)
    mast.command("caution")
    assert mast.coils == ""


def test_a_green_that_burns_from_the_start_gets_its_yellow():
    assert Mast(made="green").coils_after(500) == "yellow"
