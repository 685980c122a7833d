import pytest

from hil_rig.safety.explore.outcomes import Refused
from hil_rig.safety.explore.situations import Channels, Metered, Situations

DEVICES = frozenset({(frozenset("ab"), frozenset("x")), (frozenset("c"), frozenset("y"))})
SITUATIONS = Situations(Channels(("a", "b", "c"), frozenset("xy"), DEVICES))


def test_each_device_is_lost_alone_and_all_together():
    losses = {
        ("".join(name for name in "abc" if each.levels[name] is None), "".join(sorted(each.dead)))
        for each in SITUATIONS.each
    }
    assert losses == {
        *[(unknown, "") for unknown in ("", "a", "b", "c", "ab", "abc")],
        *[("", "xy"), ("ab", "x"), ("c", "y"), ("abc", "xy")],
    }
    assert SITUATIONS.among(SITUATIONS.start) == [(dict.fromkeys("abc"), {"x", "y"})]


def test_too_many_inputs_to_list_are_refused_at_once():
    with pytest.raises(Refused, match="it has 15 inputs, and the limit is 14"):
        Situations(Channels(tuple("abcdefghijklmno"), frozenset(), frozenset()))


def test_situations_are_alike_if_they_answer_the_same():
    def answers(contacts):
        return None in contacts.values(), contacts["a"] and contacts.get("b")

    contacts = Metered(SITUATIONS)
    for number, situation in enumerate(SITUATIONS.each):
        contacts.set(number)
        expected = answers(contacts)
        alike = SITUATIONS.among(contacts.alike(SITUATIONS.all))
        assert situation in alike
        assert len(alike) > 1
        assert {answers(each.levels) for each in alike} == {expected}
