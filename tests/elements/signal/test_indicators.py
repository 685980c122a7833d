"""The order in which a head and its indicators change, and what a failed one leaves."""

from dataclasses import replace

import pytest

from tests.elements.signal.combinations import design
from tests.elements.signal.panel import Panel

KS, HOME = design("de-ks"), design("kr-home")


@pytest.mark.parametrize(
    ("before", "after", "steps"),
    [
        (("stop", None), ("proceed", "40"), "speed_40, green speed_40"),
        (("proceed", None), ("proceed", "40"), ", speed_40, green speed_40"),
        (("proceed", "60"), ("proceed", "40"), "speed_60, , speed_40, green speed_40"),
        (("proceed", "40"), ("caution", "40"), "speed_40, speed_40 yellow"),
        (("proceed", "40"), ("stop", None), "speed_40, "),
        (("proceed", "40"), ("caution", None), "speed_40, speed_40 yellow, yellow"),
        (("proceed", "40"), ("proceed", None), "green"),
        (("caution", "40"), ("proceed", None), "yellow, , green"),
    ],
)
def test_the_order_of_a_change(before, after, steps):
    panel = Panel(KS, before[0], speed=before[1])
    panel.command(after[0], speed=after[1])
    assert ", ".join(panel.steps()) == steps
    assert (panel.picture, panel.alarms) == (" ".join(filter(None, after)), [])


def test_the_head_goes_down_only_as_far_as_the_changing_indicator_asks():
    panel = Panel(KS, "caution", speed="60", speed_ahead="60")
    panel.command("caution", speed="60", speed_ahead="40")
    assert panel.steps() == ["speed_60 yellow", "ahead_40 speed_60 yellow"]


@pytest.mark.parametrize(
    ("dead", "left"),
    [
        ("speed_60", "flashing-green 40 60"),
        ("speed_60 speed_40", "stop"),
        ("ahead_60", "flashing-green 60 40"),
        ("ahead_60 ahead_40", "caution 60"),
        ("green", "caution 60 60"),
        ("green yellow", "stop"),
    ],
)
@pytest.mark.parametrize("later", [False, True])
def test_what_a_failure_leaves_stays_until_a_new_command(dead, left, later):
    panel = Panel(KS)
    panel.command("flashing-green", speed="60", speed_ahead="60")
    panel.run(2000 * later)
    panel.stuck = dict.fromkeys(dead.split(), False)
    panel.run(3000)
    assert (panel.picture, len(panel.alarms)) == (left, len(dead.split()))
    panel.stuck = {}
    panel.run(2000)
    assert panel.picture == left


def test_an_indication_that_stops_proving_stays_fed_until_the_head_has_left():
    panel = Panel(HOME, "proceed", route="left")
    panel.set(route_left=0)
    assert (panel.coils, panel.coils_after(499)) == ("route_left", "route_left")
    assert panel.coils_after(1) == "yellow"  # beside the green that has had its time


@pytest.mark.parametrize("end", ["link_lost", "halt", "hold"])
@pytest.mark.parametrize(
    ("aspect", "shows", "steps"),
    [("proceed", {"route": "left"}, ["route_left", ""]), ("stop", {"call_on": "lit"}, [""])],
)
def test_the_end_of_the_command_puts_every_indication_out(end, aspect, shows, steps):
    panel = Panel(HOME, aspect, **shows)
    getattr(panel.element, end)(*["a broken rail"] * (end == "hold"), panel.now)
    assert (panel.steps(), panel.picture) == (steps, "stop")


def test_a_held_signal_lights_no_call_on_even_when_the_hold_ends():
    panel = Panel(HOME)
    panel.element.hold("a broken rail", panel.now)
    panel.command("stop", call_on="lit")
    panel.element.hold(None, panel.now)
    assert panel.steps() == [""]


def test_an_unreadable_contact_puts_everything_out_at_once_and_for_good():
    panel = Panel(HOME, "proceed", route="left")
    panel.set(red_main=None)
    assert (panel.coils, panel.picture) == ("", "none")
    assert (panel.steps(), panel.picture, panel.alarms) == ([""], "stop", [])


def test_darkness_comes_after_the_indication_has_gone_and_ends_before_it_returns():
    panel = Panel(design("kr-home dark"), "proceed", route="left")
    panel.command("proceed", dark=True, route="left")
    assert (panel.steps(), panel.picture) == (["route_left", "", "dark"], "proceed left dark")
    panel.command("proceed", route="left")
    assert panel.steps() == ["route_left", "green route_left"]


def test_a_call_on_is_lit_after_stop_proves_and_is_out_before_the_head_clears():
    panel = Panel(HOME, "caution")
    panel.command("stop", call_on="lit")
    assert (panel.steps(), panel.picture) == (["", "call_on"], "stop lit")
    panel.command("caution")
    assert panel.steps() == ["", "yellow"]


@pytest.mark.parametrize("dead", ["red", "call_on"])
def test_a_call_on_does_not_come_back_by_itself(dead):
    panel = Panel(HOME, "stop", call_on="lit")
    panel.set(**{dead: 0})
    assert (panel.steps(), panel.picture) == ([""], "stop")


def test_a_call_on_that_lights_as_its_command_ends_is_not_hidden_behind_stop():
    panel = Panel(HOME)
    panel.command("stop", call_on="lit")
    panel.command("stop")
    panel.set(call_on=1)
    assert panel.picture == "none"


@pytest.mark.parametrize("stray", ["call_on", "route_right"])
def test_a_stray_indication_holds_the_head_at_stop_and_gives_no_aspect(stray):
    panel = Panel(HOME, "proceed", route="left")
    panel.stuck = {stray: True}
    panel.run(600)
    panel.command("proceed", route="left")
    assert (panel.steps(), panel.picture) == ([""], "none")
    assert panel.alarms == [f"{stray} lamp proved when it should be dark ({stray} made)"]
    panel.stuck = {}
    assert (panel.steps(), panel.picture) == ([""], "stop")


def test_a_further_command_does_not_drop_the_lamp_that_makes_up_for_a_stray_one():
    panel = Panel(HOME, "caution")
    panel.stuck = {"green": True}
    panel.run(600)
    panel.command("proceed")
    assert panel.steps() == ["yellow"]


def kept(kind=KS):
    """Yellow stays lit beside a green whose contact is only shorted."""
    panel = Panel(kind, "caution", speed="60")
    panel.stuck = {"green": True}
    panel.run(2000)
    return panel


def test_a_lamp_that_is_kept_beside_a_stray_one_keeps_its_indication():
    panel = kept()
    panel.command("proceed", speed="60")
    assert panel.steps() == ["speed_60 yellow"]


@pytest.mark.parametrize(
    "event",
    [
        lambda panel: panel.command("caution", speed="40"),
        lambda panel: panel.command("caution", speed="60", speed_ahead="40"),
        lambda panel: panel.stuck.update(speed_60=False),
        lambda panel: panel.stuck.update(ahead_40=True),
        lambda panel: panel.element.link_lost(panel.now),
    ],
)
def test_a_lamp_is_not_kept_without_the_indications_that_are_commanded(event):
    panel = kept()
    event(panel)
    assert panel.steps(2000)[-2:] == ["speed_60", ""]


def test_a_lamp_is_not_kept_once_the_dark_relay_has_put_its_indication_out():
    assert kept(design("de-ks dark night")).coils == ""


def test_a_command_with_an_indication_can_end_the_darkness_of_a_stray_lamp():
    panel = Panel(design("kr-home dark"))
    panel.set(green=1, red=0)
    panel.run(600)
    assert panel.coils == "dark"
    panel.command("proceed", route="left")
    assert panel.steps(1000) == ["", "route_left", "green route_left"]


def test_a_head_that_falls_out_of_an_indicator_s_aspects_goes_on_down_to_its_fallback():
    speed, _ = KS.indicators
    panel = Panel(replace(KS, indicators=(replace(speed, aspects=KS.aspects[2:]),)))
    panel.command("proceed", speed="40")
    panel.run(600)
    panel.stuck = {"green": False}
    assert (panel.steps(2000)[-2:], panel.picture) == (["speed_40", ""], "stop")


@pytest.mark.parametrize(("name", "stuck"), [("kr-home", "green"), ("de-ks isolator", "ISR")])
def test_no_indication_is_lit_for_a_head_that_cannot_clear(name, stuck):
    panel = Panel(design(name))
    panel.stuck = {stuck: True}
    panel.run(600)
    panel.command("caution", route="left", speed="40")
    assert panel.steps() == [""]


def test_an_indication_that_had_yet_to_prove_may_still_flash_and_the_next_waits_for_that():
    panel = Panel(HOME)
    panel.command("caution", route="left")
    panel.command("caution", route="right")
    assert (panel.coils_after(99), panel.coils_after(1)) == ("", "route_right")
