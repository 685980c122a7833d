from copy import deepcopy

import pytest

from gateway.elements.generic_io.behaviour import GenericIo
from gateway.elements.generic_io.design import GenericIoDesign
from gateway.elements.pairing import InputDesign, Pairing
from gateway.times import MS
from tests.elements.by_hand import ByHand

DOOR = InputDesign("door", ("a", "b"), Pairing.ANTIVALENT, on_delay=300 * MS, off_delay=100 * MS)
ON, OFF, NEITHER = {"a": 1, "b": 0}, {"a": 0, "b": 1}, {"a": 0, "b": 0}


class Door(ByHand):
    def __init__(self, made):
        super().__init__(GenericIo(GenericIoDesign((), (DOOR,))), made)

    def after(self, levels, ms):
        self.set(**levels)
        self.wait(ms)
        return self.element.input_channels["door"].value


@pytest.mark.parametrize(("made", "levels", "delay"), [("b", ON, 300), ("a", OFF, 100)])
def test_a_change_counts_after_its_own_delay(made, levels, delay):
    door = Door(made)
    assert door.after(levels, delay - 1) is (made == "a")
    assert door.after(levels, 1) is (made != "a")


@pytest.mark.parametrize("interruption", [OFF, NEITHER])
def test_an_interruption_starts_the_delay_again(interruption):
    door = Door("b")
    door.after(ON, 290)
    door.after(interruption, 1)
    assert [door.after(ON, 299), door.after(ON, 1)] == [False, True]


def test_a_wrong_pair_is_disturbed_after_the_switching_period_and_an_unread_wire_at_once():
    door = Door("a")
    assert [door.after(NEITHER, 199), door.after(NEITHER, 1)] == [True, None]
    assert Door("a").after({"b": None}, 0) is None


@pytest.mark.parametrize("made", ["", "a b"])
def test_the_first_valid_value_counts_at_once(made):
    door = Door(made)
    assert [door.after({}, 0), door.after(ON, 0)] == [None, True]


def test_chatter_between_off_and_a_wrong_pair_cannot_keep_an_input_on():
    door = Door("a")
    seen = [door.after(levels, 90) for levels in (NEITHER, OFF) * 2]
    assert seen == [True, True, None, False]


def test_a_copy_goes_its_own_way():
    door = Door("a")
    assert deepcopy(door).after(OFF, 100) is False
    assert door.after({}, 100) is True
