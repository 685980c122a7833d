"""One proving relay for the whole head, and a lamp that no relay cuts."""

from tests.elements.signal.combinations import design
from tests.elements.signal.panel import Panel
from tests.sites import design as shipped

UK, SHUNT = shipped("uk-four-aspect"), shipped("shunt")


def test_a_shared_relay_that_never_drops_proves_the_new_lamp_only_after_its_release():
    panel = Panel(UK)
    panel.command("YY")
    panel.wait(100)
    panel.set(yellow_relay=1)
    assert (panel.coils_after(149), panel.coils_after(1)) == ("yellow", "yellow yellow2")
    panel.set(yellow2_relay=1)
    panel.wait(149)
    assert panel.picture == "R"
    panel.wait(1)
    assert panel.picture == "YY"


def test_a_drop_that_is_seen_late_is_waited_for():
    panel = Panel(shipped("uk-four-aspect", break_delay="120ms"))
    panel.command("G")
    panel.set(green_relay=1)
    panel.wait(249)
    assert panel.picture == "R"
    panel.wait(1)
    assert panel.picture == "G"


def test_a_relay_that_is_seen_late_is_no_fault_and_its_lamp_must_still_prove():
    panel = Panel(UK)
    panel.command("YY")
    panel.stall(900, yellow_relay=1)
    assert (panel.coils_after(149), panel.picture, panel.alarms) == ("yellow", "none", [])
    panel.set(ECR=0)
    assert (panel.coils_after(1), panel.alarms) == ("", ["yellow lamp failed (ECR open)"])


def test_with_two_lamps_fed_the_alarm_names_both_until_one_is_tried():
    panel = Panel(UK, "YY")
    panel.set(ECR=0)
    assert (panel.coils, panel.alarms) == ("yellow", ["yellow2 or yellow lamp failed (ECR open)"])
    panel.run(600)
    assert (panel.picture, panel.alarms) == ("Y", ["yellow2 lamp failed (ECR open)"])


def test_stop_is_not_reported_while_a_coil_is_on_whose_relay_cannot_be_seen():
    panel = Panel(shipped("uk-four-aspect"), "Y")
    panel.set(yellow_relay=0)
    assert (panel.coils, panel.alarms) == ("", ["yellow lamp failed (yellow_relay open)"])
    panel.wait(149)
    assert panel.picture == "Y"


def test_a_relay_up_unfed_gives_no_aspect_and_has_no_lamp_beside_it():
    panel = Panel(UK, "Y")
    panel.stuck = {"green_relay": True}
    panel.run(5000)
    assert (panel.coils, panel.picture, panel.element.suspects) == ("", "none", frozenset())
    assert panel.alarms == ["green lamp proved when it should be dark (green_relay made)"]


def test_a_shared_relay_that_stays_up_in_darkness_ends_the_darkness():
    panel = Panel(design("uk dark night"))
    panel.stuck = {"ECR": True}
    panel.command("G", dark=True)
    panel.run(2000)
    assert (panel.coils, panel.picture) == ("", "R")
    assert panel.alarms == ["a lamp proved when it should be dark (ECR made)"]


def test_a_pivot_burns_in_both_aspects_and_both_need_it():
    panel = Panel(SHUNT, "proceed")
    assert (panel.picture, panel.alarms) == ("proceed", [])
    panel.stuck = {"pivot": False}
    panel.run(600)
    assert (panel.coils, panel.picture) == ("", "none")
    assert panel.alarms == ["pivot lamp failed (pivot open)"]


def test_a_pivot_is_no_witness_that_a_stray_lamp_only_has_a_shorted_contact():
    panel = Panel(SHUNT)
    panel.set(white=1, red=0)
    panel.wait(5000)
    assert (panel.picture, panel.element.suspects) == ("proceed", frozenset())
    panel = Panel(design("shunt dark call-on"))
    panel.set(white=1, red=0)
    assert panel.coils == "dark"
