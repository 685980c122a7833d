"""The rhythm, the proof of each phase, and the stop lamp's repeater."""

from dataclasses import replace

import pytest

from tests.elements.signal.combinations import design
from tests.elements.signal.panel import Panel
from tests.sites import design as shipped

KS, FLASHER = shipped("de-ks"), design("de-ks flasher")


def first_dark_phase(kind=KS):
    panel = Panel(kind)
    panel.command("flashing-green")
    panel.set(green=1, red=0)
    panel.wait(500)
    return panel


@pytest.mark.parametrize(("kind", "dark"), [(KS, ""), (FLASHER, "flasher green")])
def test_it_is_reported_only_once_both_phases_have_proven(kind, dark):
    panel = first_dark_phase(kind)
    assert (panel.coils, panel.picture) == (dark, "stop")
    panel.set(green=0)
    assert panel.picture == "flashing-green"
    assert (panel.coils_after(499), panel.coils_after(1)) == (dark, "green")
    panel.set(green=1)
    assert (panel.coils_after(499), panel.coils_after(1)) == ("green", dark)
    assert (panel.picture, panel.alarms) == ("flashing-green", [])


def test_each_phase_has_its_own_length_and_waits_for_its_proof():
    panel = Panel(shipped("de-ks", flash_lit="300ms", flash_dark="200ms"))
    panel.command("flashing-green")
    panel.set(green=1, red=0)
    assert (panel.coils_after(299), panel.coils_after(1), panel.coils_after(400)) == (
        "green",
        "",
        "",
    )
    panel.set(green=0)
    assert (panel.coils, panel.coils_after(400)) == ("green", "green")
    panel.set(green=1)
    panel.set(green=0)
    assert (panel.coils_after(199), panel.coils_after(1), panel.alarms) == ("", "green", [])


def test_a_lamp_that_burns_steadily_goes_dark_at_once_when_it_is_to_flash():
    panel = Panel(KS, "proceed")
    panel.command("flashing-green")
    assert (panel.coils, panel.picture) == ("", "proceed")


def test_a_stall_is_no_fault_and_does_not_shorten_the_next_phase():
    panel = first_dark_phase()
    panel.stall(5000, green=0)
    assert panel.coils == "green"
    panel.set(green=1)
    assert (panel.coils_after(499), panel.picture, panel.alarms) == ("green", "flashing-green", [])


def test_a_stall_proves_no_phase():
    panel = first_dark_phase()
    panel.stall(5000)
    assert (panel.picture, panel.coils) == ("none", "yellow")


def test_a_lit_phase_that_does_not_prove_is_a_failed_lamp():
    panel = first_dark_phase()
    panel.stuck = {"green": False}
    panel.run(2000)
    assert (panel.picture, panel.alarms) == ("caution", ["green lamp failed (green open)"])


@pytest.mark.parametrize("kind", [KS, FLASHER])
def test_a_lamp_that_lights_in_its_dark_phase_ends_the_report_at_once(kind):
    panel = first_dark_phase(kind)
    panel.set(green=0)
    panel.set(green=1)
    assert panel.picture == "none"
    assert "green did not go dark between flashes (green made)" in panel.alarms


def test_after_a_failed_dark_phase_only_a_command_brings_the_flashing_back():
    panel = first_dark_phase(FLASHER)
    panel.wait(500)
    panel.run(3000)
    assert (panel.picture, len(panel.alarms)) == ("caution", 1)
    panel.command("flashing-green")
    panel.run(1000)
    assert (panel.picture, panel.alarms) == ("flashing-green", [])


def test_nothing_is_lit_beside_a_stuck_green_while_red_burns():
    panel = first_dark_phase()
    panel.set(red=1)
    assert (panel.coils_after(500), panel.coils_after(5000), panel.picture) == ("", "", "none")


def test_a_lamp_is_not_lit_again_only_to_be_put_out():
    panel = first_dark_phase()
    panel.set(green=0)
    panel.command("caution")
    assert panel.steps() == ["yellow"]


def test_the_stop_lamp_has_longer_to_light_after_a_lamp_that_can_flash():
    panel = Panel(KS, "proceed")
    panel.command("stop")
    panel.set(green=0)
    panel.wait(1099)
    assert panel.alarms == []
    panel.wait(1)
    assert panel.alarms == ["red lamp failed (red open)"]


@pytest.mark.parametrize(("kind", "aspect"), [(KS, "caution"), (FLASHER, "proceed")])
def test_the_stop_lamp_has_no_longer_after_any_other(kind, aspect):
    panel = Panel(kind, aspect)
    panel.command("stop")
    panel.set(yellow=0, green=0)
    panel.wait(500)
    assert panel.alarms == ["red lamp failed (red open)"]


def test_a_stop_lamp_that_may_be_held_out_is_no_witness_to_a_stray_lamp():
    panel = Panel(KS, "proceed")
    panel.command("stop")
    assert (panel.coils_after(1099), panel.coils_after(1)) == ("", "yellow")


def test_the_repeater_may_still_be_up_when_the_isolator_picks_again():
    panel = Panel(design("de-ks isolator"), "proceed")
    panel.command("stop")
    panel.run(200)
    panel.command("caution")
    panel.set(red=0)
    assert panel.alarms == []


@pytest.mark.parametrize("lag", [50, 200])
def test_a_flasher_that_is_let_go_in_flight_may_still_put_the_lamp_out(lag):
    panel = first_dark_phase(FLASHER)
    panel.command("proceed")
    panel.wait(lag)
    panel.set(green=0)
    panel.run(600)
    assert (panel.picture, panel.alarms) == ("proceed", [])


def test_a_stuck_flasher_is_not_tried_again_for_a_fallback_that_flashes_too():
    uk = shipped("uk-four-aspect")
    *others, double, _ = uk.aspects
    panel = Panel(replace(uk, aspects=(*others, replace(double, fallback=others[2]))))
    panel.stuck = {"ECR": True}
    panel.command("flashing-YY")
    assert panel.steps(3000)[-3:] == ["yellow yellow2", "flasher yellow yellow2", "yellow"]


def test_a_slow_first_flash_is_not_reported_as_the_steady_aspect():
    panel = Panel(KS)
    panel.command("flashing-green")
    panel.stall(1000, green=1, red=0)
    assert (panel.coils, panel.picture) == ("", "none")


@pytest.mark.parametrize("kind", [KS, FLASHER, design("de-ks isolator")])
@pytest.mark.parametrize("aspect", ["stop", "caution"])
def test_a_flash_that_is_cut_short_may_still_be_seen_through_slow_relays(kind, aspect):
    panel = Panel(kind, "flashing-green")
    while not panel.element.between_flashes:
        panel.run(20)
    panel.follow()
    while panel.element.between_flashes:
        panel.wait(1)
    panel.wait(50)
    panel.command(aspect)
    panel.follow()
    panel.run(160)
    assert (panel.coils in ("", "ISR"), panel.picture) == (True, "flashing-green")
    panel.set(green=1, red=0)
    panel.wait(30)
    assert panel.alarms == []
    panel.run(600)
    assert (panel.picture, panel.alarms) == (aspect, [])


def test_stop_is_reported_at_once_when_a_shorted_contact_opens_under_a_burning_red():
    panel = Panel(KS)
    panel.set(green=1)
    panel.wait(2000)
    panel.set(green=0)
    assert (panel.picture, panel.alarms) == ("stop", [])


@pytest.mark.parametrize("kind", [KS, FLASHER])
def test_a_flash_is_not_reported_as_the_steady_aspect_when_the_outputs_are_lost(kind):
    panel = first_dark_phase(kind)
    panel.run(600)
    assert (panel.picture, panel.contacts["green"]) == ("flashing-green", True)
    panel.dead = frozenset({"yellow"})
    panel.set()
    assert (panel.coils, panel.picture) == ("", "none")
    panel.follow()
    assert panel.picture == ("none" if kind.indicators else "stop")


def test_a_last_flash_is_not_reported_as_the_steady_aspect_when_a_change_runs_long():
    panel = Panel(KS, "caution")
    panel.command("flashing-green")
    panel.wait(450)
    panel.run(400)
    panel.command("stop")
    assert (panel.coils_after(200), panel.contacts["green"], panel.picture) == ("", True, "none")
