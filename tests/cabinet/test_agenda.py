from gateway.cabinet.agenda import Agenda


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
