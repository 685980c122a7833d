from itertools import product

import pytest

from gateway.elements.track.behaviour import Occupancy, TrainDetection
from gateway.elements.track.design import SectionDesign, TrainDetectionDesign
from tests.elements.by_hand import ByHand

LEVELS = (True, False, None)


def detection(*contacts):
    return TrainDetection(TrainDetectionDesign((SectionDesign("T", *contacts),)))


def test_a_section_is_disturbed_until_its_relay_has_been_read():
    section = detection("front").sections["T"]
    assert (section.occupancy, section.relay_up) == (Occupancy.DISTURBED, False)


@pytest.mark.parametrize("back_wired", [None, "back"])
def test_whatever_came_before_only_a_relay_proven_up_and_no_hold_is_vacant(back_wired):
    steps = list(product(LEVELS, LEVELS if back_wired else [False], (None, "broken"), (0, 250)))
    for history in product(steps, repeat=2):
        table = ByHand(detection("front", back_wired), "front")
        section = table.element.sections["T"]
        caught = False
        for front, back, cause, ms in history:
            section.hold(cause, table.now)
            table.set(front=front, back=back)
            table.wait(ms)
            caught = (
                caught or (back is True and ms > 200 and front is True)
            ) and front is not False
            up = front is True and back is False and not caught
            assert section.relay_up is up
            assert (section.occupancy is Occupancy.VACANT) is (up and not cause)
            if cause or None in (front, back):
                assert section.occupancy is Occupancy.DISTURBED
