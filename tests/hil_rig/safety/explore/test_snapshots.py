from collections import deque
from dataclasses import dataclass

import pytest

from gateway.elements.signal.design import Luminosity
from gateway.elements.signal.head.behaviour import Head
from hil_rig.safety.explore.outcomes import Refused
from hil_rig.safety.explore.snapshots import Snapshots
from hil_rig.safety.explore.stand_ins import NOW
from hil_rig.safety.explore.zones import Origin
from tests.sites import design


class Box:
    def __init__(self, content):
        self.content = content


@dataclass(frozen=True, slots=True)
class Pair:
    first: object
    second: object


class Slotted:
    __slots__ = ("hidden",)


VALUES = [None, False, 0, 1, True, "a", b"a", (), [], (1, [2]), {1}, frozenset({1}), {"a": [1]}]
VALUES += [{"a": [2]}, Pair(1, 2), Pair(1, [2]), Luminosity.DAY]


def test_different_values_are_different_states_and_come_back_as_they_were():
    snapshots = Snapshots(())
    numbers = [snapshots.take(Box(Box(value)))[0] for value in VALUES]
    assert len(set(numbers)) == len(VALUES)
    copies = [snapshots.copy(number) for number in numbers]
    assert [repr(each.content.content) for each in copies] == list(map(repr, VALUES))
    assert [snapshots.take(each)[0] for each in copies] == numbers


def test_copies_share_nothing_that_can_change():
    kind = design("three-aspect", "yellow green night")
    snapshots = Snapshots(kind)
    number, _ = snapshots.take(Head(kind))
    dimmed = snapshots.copy(number)
    dimmed._dimming.select(Luminosity.NIGHT, NOW)
    assert (dimmed.outputs, snapshots.copy(number).outputs) == ({"night"}, set())
    after, timers = snapshots.take(dimmed)
    assert after != number
    assert timers == (Origin(None, kind.prove_time),)


def test_a_timer_is_followed_wherever_it_is_kept():
    snapshots = Snapshots(())
    number, _ = snapshots.take(Box([NOW + 5, NOW + 7]))
    box = snapshots.copy(number, ending=0)
    assert [end <= NOW for end in box.content] == [True, False]
    box.content = {"later": box.content[1]}
    assert snapshots.take(box)[1] == (Origin(1),)


@pytest.mark.parametrize("value", [deque(), bytearray(), Slotted(), len, lambda: 0, [[]] * 2])
def test_what_cannot_be_copied_is_refused(value):
    with pytest.raises(Refused, match="cannot copy"):
        Snapshots(()).take(Box(value))
