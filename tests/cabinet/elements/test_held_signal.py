import pytest

from gateway.protocols.sci import messages as m
from gateway.times import MS, SECOND
from hil_rig.kinds.signal.verbs import aspect_of, show
from tests.links import reports
from tests.probes import logged
from tests.sites import element


@pytest.fixture
def bench(connected):
    return connected(S=element("four-aspect", "yellow green dark"))


def hold(bench, cause):
    controller = bench.cabinet.controllers["S"]
    controller.element.hold(cause, bench.now)
    controller.update(bench.now)
    controller.explain()


def told(bench, since):
    bench.run_for(2 * SECOND)
    return [each.aspect.code[0] for each in reports(bench, "S", m.IndicatedAspect, since)]


@pytest.mark.usefixtures("filmed")
def test_a_hold_drops_to_stop_in_the_safe_order_and_its_end_restores_nothing(bench):
    show(bench, "S", "reduce")
    bench.run_for(2 * SECOND)
    since = bench.now
    hold(bench, "broken rail")
    assert told(bench, since) == [0x01]
    assert logged(bench, "S: held at stop: broken rail")
    hold(bench, None)
    assert told(bench, since) == [0x01]
    assert [x.lit for x in bench.plant["S"].pictures if x.time > since] == [{"yellow"}, {"red"}]
    assert not bench.cabinet.alarms
    show(bench, "S", "proceed")
    assert told(bench, since) == [0x01, 0x04]


@pytest.mark.parametrize(("aspect", "dark"), [("proceed", False), ("stop", True)])
def test_a_command_while_held_is_answered_with_stop_and_not_kept(bench, aspect, dark):
    since = bench.now
    hold(bench, "broken rail")
    show(bench, "S", aspect, dark=dark)
    assert told(bench, since) == [0x01]
    hold(bench, None)
    assert told(bench, since) == [0x01]
    assert not bench.trace


def test_a_command_on_the_way_to_stop_is_not_confirmed_by_the_old_picture(bench):
    show(bench, "S", "proceed")
    bench.run_for(2 * SECOND)
    since = bench.now
    hold(bench, "broken rail")
    bench.run_for(5 * MS)
    show(bench, "S", "proceed")
    assert told(bench, since) == [0x01]


def test_a_hold_lights_a_signal_that_was_switched_dark(bench):
    show(bench, "S", "proceed", dark=True)
    bench.run_until(lambda: aspect_of(bench, "S") == "dark")
    hold(bench, "broken rail")
    bench.run_for(2 * SECOND)
    assert (aspect_of(bench, "S"), bench.plant["S"].lit) == ("stop", {"red"})
