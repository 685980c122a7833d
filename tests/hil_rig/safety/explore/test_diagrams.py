import random
from itertools import product

import pytest

from hil_rig.safety.explore.diagrams import Node, Variable, nearest
from hil_rig.safety.explore.outcomes import Refused
from hil_rig.safety.explore.situations import Channels, Situations
from hil_rig.safety.explore.unlisted import Unlisted

A, B, C = Variable(0, "xyz"), Variable(1, "xyz"), Variable(2, "xy")
GUESS = Variable(0.5, (False, True), guessed=True)
VARIABLES = A, B, C, GUESS
ALL = set(product(*(each.values for each in VARIABLES)))


def holds(where, values):
    while isinstance(where, Node):
        value = values[VARIABLES.index(where.variable)]
        where = where.branches[where.variable.values.index(value)]
    return bool(where)


def some_sets():
    """Each as a diagram, and as a plain set that was made by the same steps."""
    chance = random.Random(3)
    sets = [
        (where, {x for x in ALL if x[n] == value})
        for n, each in enumerate(VARIABLES)
        for value, where in each.at.items()
    ]
    for _ in range(150):
        (a, these), (b, those) = chance.sample(sets, 2)
        sets += [(a & b, these & those), (a | ~b, these | (ALL - those)), (a ^ b, these ^ those)]
    return sets


def test_a_diagram_holds_what_a_plain_set_does_and_equal_sets_are_one():
    known = {}
    for where, members in some_sets():
        assert {each for each in ALL if holds(where, each)} == members
        assert known.setdefault(frozenset(members), where) is where
    assert len(known) > 100


def test_a_situation_stays_in_a_set_if_either_guess_puts_it_there():
    for where, members in some_sets():
        if isinstance(where, Node):
            found = {each for each in ALL if holds(where.unguessed(), each)}
            assert found == {(*each[:3], guess) for each in members for guess in (False, True)}


def test_the_nearest_member_differs_least():
    wanted = "y", "z", "x", True

    def distance(values):
        return sum(mine != its for mine, its in zip(values, wanted, strict=True))

    for where, members in some_sets():
        if members:
            found = tuple(nearest(where, dict(zip(VARIABLES, wanted, strict=True))).values())
            assert found in members
            assert distance(found) == min(map(distance, members))


def test_diagrams_that_grow_too_large_end_the_search(monkeypatch):
    monkeypatch.setattr("hil_rig.safety.explore.diagrams.MOST_NODES", 3)
    with pytest.raises(Refused, match="too many ways"):
        _ = ~Variable(0, "xyz").at["x"]


def test_the_unlisted_situations_are_the_listed_ones():
    devices = frozenset({(frozenset("ab"), frozenset("x")), (frozenset("c"), frozenset("y"))})
    channels = Channels(("a", "b", "c"), frozenset("xy"), devices)
    listed, unlisted, union = Situations(channels), Unlisted(channels), 0
    for each in listed.each:
        union |= unlisted.only(each)
    assert union is unlisted.all
    assert unlisted.only(*listed.among(listed.start)) is unlisted.start
