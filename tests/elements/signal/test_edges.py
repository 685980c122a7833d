"""A signal at its edges: blind, held, and at the very moment at which a time runs out."""

import pytest

from gateway.elements.distrust import Suspect
from gateway.elements.signal.behaviour import Signal
from gateway.elements.signal.design import Luminosity
from tests.elements.signal.mast import FULL, Mast
from tests.sites import design

CHECKED = design("three-aspect-checked")
AT_STOP = "red yellow_back green_back"


@pytest.mark.parametrize("kind", [FULL, CHECKED], ids=["plain", "checked"])
def test_a_signal_that_has_not_been_read_takes_no_command(kind):
    signal = Signal(kind)
    assert not signal.outputs
    signal.show(kind.aspects[-1], 0)
    signal.dim(Luminosity.NIGHT, 0)
    assert not signal.outputs


def test_a_signal_starts_lit_and_by_day():
    mast = Mast(FULL)
    mast.element.dim(Luminosity.DAY, 0)
    assert (mast.coils, mast.picture, mast.element.luminosity) == ("", "stop", Luminosity.DAY)
    assert Signal(FULL).luminosity is Luminosity.DAY


def test_a_blind_signal_drops_every_coil_and_keeps_no_command():
    mast = Mast(FULL)
    mast.element.dim(Luminosity.NIGHT, 0)
    mast.set(night=1)
    mast.command("proceed")
    mast.set(red=None)
    assert mast.coils == ""
    mast.command("caution")
    mast.set(red=1, night=0)
    assert mast.coils == ""


def test_a_held_signal_keeps_no_command_and_the_end_of_a_hold_drops_nothing():
    mast = Mast()
    mast.element.hold("closed", 0)
    mast.command("proceed")
    assert mast.coils == ""
    mast.element.hold(None, 0)
    mast.command("caution")
    mast.element.hold(None, 0)
    assert mast.coils == "yellow"


def test_a_night_relay_that_does_not_pick_is_dropped_on_time_however_often_it_is_commanded():
    mast = Mast(FULL)
    for ms in 300, 199:
        mast.element.dim(Luminosity.NIGHT, mast.now)
        mast.wait(ms)
    assert mast.coils == "night"
    assert mast.coils_after(1) == ""
    assert mast.alarms == ["night relay did not pick in 500 ms (night open)"]


def test_a_lamp_that_was_put_out_in_flight_gets_100_ms_to_flash():
    mast = Mast()
    for aspect in "caution", "proceed":
        mast.command(aspect)
    assert (mast.coils_after(99), mast.coils_after(1)) == ("", "green")


def test_an_old_report_stands_for_twice_prove_time_at_most():
    mast = Mast(aspect="proceed")
    mast.command("caution")
    mast.wait(400)
    mast.set(green=0)
    mast.wait(400)
    mast.command("proceed")
    mast.wait(199)
    assert mast.picture == "proceed"
    mast.wait(1)
    assert mast.picture == "none"


def test_a_proof_that_lied_in_an_earlier_run_counts_once_it_has_been_seen_open():
    mast = Mast()
    for name in "red", "green":
        mast.element.distrust({Suspect(name, True)})
    mast.set()
    assert mast.picture == "none"
    for made in 0, 1:
        mast.set(red=made)
    assert mast.picture == "stop"


def test_an_isolator_that_was_dropped_in_flight_gets_all_its_time_before_it_is_fed_again():
    mast = Mast(CHECKED, made=AT_STOP)
    mast.command("caution")
    assert mast.coils == "ISR"
    for level in None, None, 1:
        mast.set(red=level)
    mast.command("caution")
    assert (mast.coils_after(499), mast.coils_after(1)) == ("", "ISR")


def checked_caution():
    mast = Mast(CHECKED, made=AT_STOP)
    mast.command("caution")
    mast.set(ISR=1)
    mast.set(red=0, red_back=1, yellow=1, yellow_back=0, yellow_relay=1)
    assert (mast.coils, mast.picture) == ("ISR yellow", "caution")
    return mast


def test_a_lamp_keeps_its_coil_until_the_isolator_has_dropped():
    mast = checked_caution()
    mast.command("stop")
    assert mast.coils == "yellow"
    mast.set(yellow=0, yellow_back=1)
    assert (mast.coils, mast.alarms) == ("yellow", [])
    mast.set(ISR=0)
    assert mast.coils == ""


def checked_reduce():
    mast = Mast(design("four-aspect-checked"), made=AT_STOP)
    mast.command("reduce")
    mast.set(ISR=1)
    for lamp in "yellow", "green":
        mast.set(red=0, red_back=1, **{lamp: 1, f"{lamp}_back": 0, f"{lamp}_relay": 1})
    return mast


def test_every_lamp_relay_is_let_go_at_once_behind_an_isolator_that_has_dropped():
    mast = checked_reduce()
    mast.command("stop")
    mast.set(ISR=0)
    assert mast.coils == ""


@pytest.mark.parametrize(("out", "coils"), [("yellow", "yellow"), ("green", "green yellow")])
def test_the_last_lamp_does_not_wait_for_the_isolator_once_a_lamp_before_it_is_out(out, coils):
    mast = checked_reduce()
    mast.command("stop")
    mast.set(**{out: 0, f"{out}_back": 1})
    assert mast.coils == coils


def test_a_blind_signal_drops_its_isolator_and_does_not_spin():
    mast = checked_caution()
    mast.set(green=None)
    assert (mast.coils, mast.coils_after(2000), mast.element.wake) == ("", "", None)


def test_the_next_lamp_does_not_wait_for_a_stop_lamp_that_comes_and_goes():
    mast = Mast(aspect="caution")
    mast.command("proceed")
    mast.set(yellow=0)
    assert mast.coils == "green"


def test_the_first_of_two_lamps_is_not_judged_by_the_stop_lamp():
    mast = Mast()
    mast.command("alert")
    mast.set(yellow2=1)
    assert mast.coils == "yellow yellow2"


def test_the_dark_relay_waits_for_the_stop_lamp_to_light():
    mast = Mast(FULL, "caution")
    mast.command("stop", dark=True)
    mast.set(yellow=0)
    assert mast.coils == ""
    mast.set(red=1)
    assert mast.coils == "dark"


def test_a_lamp_that_fails_gives_its_fall_back_and_one_that_failed_before_is_tried_again():
    mast = Mast(aspect="proceed")
    mast.set(green=0)
    assert mast.coils_after(100) == "yellow"
    mast.set(yellow=1)
    mast.command("reduce")
    assert mast.coils == "green yellow"


def test_a_stop_lamp_that_fails_by_night_is_tried_by_day():
    mast = Mast(FULL)
    mast.element.dim(Luminosity.NIGHT, 0)
    mast.set(night=1)
    mast.set(red=0)
    assert mast.coils == ""


def test_a_stop_lamp_that_proves_when_it_should_be_dark_does_not_change_the_luminosity():
    mast = Mast(FULL, "caution")
    mast.element.dim(Luminosity.NIGHT, mast.now)
    mast.set(night=1)
    mast.set(red=1)
    assert mast.coils == "night"


@pytest.mark.parametrize(("yellow", "picture"), [(1, "none"), (0, "stop")])
def test_a_stop_lamp_that_proves_beside_a_lit_lamp_is_a_liar_but_not_beside_a_dark_one(
    yellow, picture
):
    mast = Mast(aspect="caution")
    mast.set(red=1, yellow=yellow)
    mast.set(yellow=0)
    mast.wait(500)
    assert mast.picture == picture


def test_no_aspect_is_reported_while_any_input_cannot_be_read():
    mast = Mast(FULL)
    mast.set(night=None)
    assert mast.picture == "none"


def test_a_design_names_every_output():
    assert FULL.outputs == ("yellow", "green", "night", "dark")
