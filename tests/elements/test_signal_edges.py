"""A signal at its edges: blind, held, and at the very moment at which a time runs out."""

import pytest

from gateway.elements.distrust import Suspect
from gateway.elements.signal import Signal
from gateway.elements.signal_design import Luminosity
from tests.elements.mast import FULL, Mast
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
