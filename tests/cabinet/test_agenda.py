from random import Random

from gateway.cabinet.agenda import Agenda
from tests.weight import weight


def test_sleepers_wake_in_order_and_once():
    agenda = Agenda()
    for sleeper, at in ("a", 30), ("b", 20), ("a", 10), ("c", 15), ("c", None):
        agenda.arm(sleeper, at)
    assert (agenda.wake, agenda.take_due(9)) == (10, [])
    assert (agenda.take_due(30), agenda.wake) == (["a", "b"], None)


def test_a_deadline_that_moves_later_wakes_early_rather_than_late():
    agenda = Agenda()
    agenda.arm("a", 10)
    agenda.arm("a", 20)
    assert agenda.take_due(10) == ["a"]


def test_deadlines_that_are_called_off_do_not_pile_up_behind_an_earlier_one():
    """As when throws end long before their time limits, and a heartbeat is due before those."""
    agenda, weights = Agenda(), []
    agenda.arm("link", 1)
    for limit in range(1000, 3000):
        agenda.arm("point", limit)
        agenda.arm("point", None)
        weights.append(weight(agenda))
    assert max(weights[1000:]) <= max(weights[:100])
    assert agenda.take_due(3000) == ["link"]


def test_whatever_is_called_off_no_other_deadline_is_lost_or_out_of_turn():
    random, agenda, armed, woken = Random(0), Agenda(), {}, 0
    for now in range(5000):
        sleeper = random.randrange(8)
        at = random.choice([None, now + random.randrange(2000), now // 50 * 50 + 50])
        agenda.arm(sleeper, at)
        if at is None:
            armed.pop(sleeper, None)
        elif sleeper not in armed or at < armed[sleeper][0]:
            armed[sleeper] = at, now
        assert agenda.wake == min((at for at, _ in armed.values()), default=None)
        due = [each for each in sorted(armed, key=armed.get) if armed[each][0] <= now]
        assert agenda.take_due(now) == due
        armed = {each: when for each, when in armed.items() if each not in due}
        woken += len(due)
    assert woken > 100
