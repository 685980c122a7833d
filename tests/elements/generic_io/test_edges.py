"""Generic I/O and debouncing at their edges: before the first reading, barred, and after a gap."""

import pytest

from gateway.elements.debounce import Debouncer
from gateway.elements.distrust import Suspect
from gateway.elements.generic_io.behaviour import GenericIo
from gateway.elements.generic_io.design import GenericIoDesign, OutputDesign
from gateway.elements.generic_io.output_channel import Demand
from gateway.elements.logic import AllOf, Not, released
from gateway.elements.pairing import InputDesign, Pairing
from tests.elements.by_hand import ByHand

OUTPUTS = (
    OutputDesign("horn", ("horn",), monitors=("horn up",)),
    OutputDesign("lamp", ("lamp",)),
    OutputDesign("route"),
)
PAIRS = tuple(InputDesign(x, (f"{x}1", f"{x}2"), Pairing.EQUIVALENT) for x in "ab")
ALL_ON = [Demand.ON] * 3


def test_outputs_that_have_not_been_read_are_disturbed_and_stay_off():
    io = GenericIo(GenericIoDesign(OUTPUTS, ()))
    io.tick(0)
    io.switch(ALL_ON, 0)
    assert io.outputs == set()
    fresh = GenericIo(GenericIoDesign(OUTPUTS, ()))
    assert [each.disturbed for each in fresh.output_channels.values()] == [True, True, False]


def test_switch_all_off_acts_at_once_and_spares_only_what_has_no_wire():
    hand = ByHand(GenericIo(GenericIoDesign(OUTPUTS, (), switch_all_off=True)), "")
    route = hand.element.output_channels["route"]
    hand.element.switch([Demand.OFF, Demand.ON, Demand.ON], 0)
    hand.wait(500)
    hand.set(**{"horn up": 1})
    assert (hand.coils, route.commanded) == ("", Demand.ON)
    hand.element.switch([Demand.ON, Demand.ON, Demand.OFF], hand.now)
    assert (hand.coils, route.commanded) == ("", Demand.OFF)


def test_a_design_names_every_wire():
    io = GenericIoDesign(OUTPUTS, PAIRS)
    assert (io.outputs, io.inputs) == (("horn", "lamp"), ("horn up", "a1", "a2", "b1", "b2"))


def test_a_pair_that_is_wrong_from_the_start_is_distrusted_after_the_switching_period():
    hand = ByHand(GenericIo(GenericIoDesign((), PAIRS)), "a1")
    hand.wait(199)
    assert hand.element.suspects == set()
    hand.wait(1)
    hand.set()
    assert hand.element.suspects == {Suspect("a1", True), Suspect("a2", False)}
    assert hand.element.wake is None


def test_each_input_takes_its_own_liars_from_an_earlier_run():
    hand = ByHand(GenericIo(GenericIoDesign((), PAIRS)), "")
    liars = [Suspect(name, False) for name in ("a1", "a2", "b1")]
    for each in liars:
        hand.element.distrust({each})
    hand.set(b1=1, b2=1)
    assert hand.element.suspects == set(liars[:2])


def test_a_negated_series_is_released_when_every_contact_is_made():
    assert released(Not(AllOf(("a", "b"))), {"a": True, "b": True})


@pytest.mark.parametrize(
    ("level", "at", "counted_too", "restarted", "history"),
    [
        (True, 10, False, True, [None, None, True]),
        (True, 30, True, True, [False, False, True]),
        (True, 30, False, False, [True, True, True]),
        (False, 10, True, False, [None, False, False]),
    ],
    ids=["settling", "in its on-delay", "counted", "open"],
)
def test_a_make_that_nobody_watched_begins_again(level, at, counted_too, restarted, history):
    debouncer, seen = Debouncer(["a"], 20, 0), []
    debouncer.sense("a", level, 0)
    debouncer.settle(at)
    assert debouncer.restart("a", at, counted_too=counted_too) is restarted
    for later in 0, 19, 20:
        debouncer.settle(at + later)
        seen.append(debouncer.contacts["a"])
    assert seen == history
