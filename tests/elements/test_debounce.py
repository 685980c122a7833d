from gateway.elements.debounce import Debouncer


def history(changes, break_delay=0):
    """The instants at which the counted contact changes, for some (instant, level) on the wire."""
    debouncer, counted = Debouncer(["k"], 20, break_delay), []
    for now in range(200):
        if now in changes:
            debouncer.sense("k", changes[now], now)
        if debouncer.settle(now):
            counted.append((now, debouncer.contacts["k"]))
    assert debouncer.wake is None
    return counted


def test_made_after_the_last_bounce_has_held_and_broken_at_once():
    changes = {0: False, 50: True, 53: False, 55: True, 100: False, 102: True, 104: False}
    assert history(changes) == [(20, False), (75, True), (100, False)]


def test_a_repeated_level_does_not_restart_the_wait():
    assert history({0: True, 15: True}) == [(20, True)]


def test_break_delay_rides_through_a_short_break():
    changes = {0: True, 50: False, 55: True, 100: False}
    assert history(changes, break_delay=10) == [(20, True), (110, False)]


def test_unknown_counts_at_once_whatever_the_break_delay():
    assert history({0: True, 50: None}, break_delay=10) == [(20, True), (50, None)]


def test_a_break_that_outlasted_its_delay_counts_although_the_tick_was_late():
    debouncer = Debouncer(["k"], 20, 10)
    debouncer.sense("k", True, 0)
    debouncer.settle(20)
    debouncer.sense("k", False, 50)
    debouncer.sense("k", True, 150)
    assert (debouncer.settle(150), debouncer.contacts["k"]) == (True, False)
    assert not debouncer.settle(169)
    assert (debouncer.settle(170), debouncer.contacts["k"]) == (True, True)
