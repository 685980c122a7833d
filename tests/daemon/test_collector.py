import gc
import weakref
from types import SimpleNamespace

import pytest

from gateway.daemon import collector


class Knot:
    def __init__(self):
        self.itself = self


@pytest.fixture
def looks(monkeypatch):
    monkeypatch.setattr(collector, "monotonic_ns", lambda: 0)
    yield []
    gc.unfreeze()
    gc.enable()


def loop_of(looks):
    return SimpleNamespace(call_later=lambda _, call, *given: looks.append(lambda: call(*given)))


@pytest.mark.parametrize("later", [collector.ROOM + 1, None])
def test_garbage_waits_while_a_frame_is_near_and_no_longer(looks, later):
    cab = SimpleNamespace(next_frame=collector.ROOM)
    collector.begin_collecting(loop_of(looks), cab)
    knots = [weakref.ref(Knot()) for _ in range(2 * gc.get_threshold()[0])]
    looks.pop()()
    assert all(knot() for knot in knots)
    cab.next_frame = later
    looks.pop()()
    assert not any(knot() for knot in knots)
    assert len(looks) == 1


def test_without_a_cab_bus_python_collects_and_nothing_wakes_the_loop(looks):
    gc.disable()
    collector.begin_collecting(loop_of(looks), None)
    assert (gc.isenabled(), looks) == (True, [])
