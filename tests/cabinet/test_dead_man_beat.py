"""The dead-man's square wave, to the nanosecond."""

import pytest

from gateway.cabinet.dead_man import DeadMan
from gateway.cabinet.effects import Drive
from gateway.cabinet.outbox import Outbox
from gateway.settings.cabinet import Channel, DeadManSettings

PERIOD = 200


def edges(*ticks):
    """The level driven at each tick, and each change of the feed with its time."""
    outbox, feeds, levels = Outbox(), [], []
    settings = DeadManSettings(Channel("plant", "alive"), PERIOD)
    dead_man = DeadMan(settings, outbox, lambda *change: feeds.append(change))
    dead_man.device_changed(0, working=True)
    for now in ticks:
        dead_man.tick(now)
        levels += [each.on for each in outbox.take() if isinstance(each, Drive)] or [None]
        assert isinstance(dead_man.wake, int)
    return levels, feeds


def test_a_tick_that_is_early_makes_no_edge():
    assert edges(0, 99, 100) == ([True, None, False], [])


@pytest.mark.parametrize(("at", "outcome"), [(200, ([True], [])), (201, ([None], [(False, 201)]))])
def test_the_first_edge_may_be_a_whole_period_late(at, outcome):
    assert edges(at) == outcome


def test_so_may_the_first_after_the_outputs_were_dropped_and_they_are_given_back_once():
    assert edges(201, 601, 701) == ([None, True, False], [(False, 201), (True, 601)])
