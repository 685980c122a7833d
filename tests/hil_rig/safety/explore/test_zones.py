from hil_rig.safety.explore import zones
from hil_rig.safety.explore.zones import IDLE, Origin


def started(zone, *timers):
    return zones.after(zone, None, timers, False)


def may_end(zone):
    return [n for n in range(len(zone) - 1) if zones.run_out(zone, n) is not None]


def test_of_two_timers_started_together_the_shorter_ends_first():
    assert may_end(started(IDLE, Origin(None, 500), Origin(None, 501))) == [0]


def test_a_short_timer_started_later_may_end_before_or_after_a_long_one():
    zone = started(IDLE, Origin(None, 12_000))
    assert may_end(started(zone, Origin(0), Origin(None, 500))) == [0, 1]


def test_times_add_up_along_a_chain_of_timers():
    zone = started(IDLE, Origin(None, 1001), Origin(None, 500))
    zone = zones.after(zone, 1, (Origin(0), Origin(None, 500)), False)
    assert may_end(zone) == [1]
    zone = zones.after(zone, 1, (Origin(0), Origin(None, 500)), False)
    assert may_end(zone) == [0]


def test_no_time_passes_while_the_element_is_due():
    assert may_end(zones.after(IDLE, None, (Origin(None, 1),), True)) == []


def test_a_hull_holds_both_of_its_zones():
    one = started(IDLE, Origin(None, 100), Origin(None, 200))
    other = started(IDLE, Origin(None, 200), Origin(None, 100))
    both = zones.hull(one, other)
    assert zones.within(one, both)
    assert zones.within(other, both)
    assert not zones.within(both, one)
    assert may_end(both) == [0, 1]
