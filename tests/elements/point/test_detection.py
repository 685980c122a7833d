from dataclasses import replace
from itertools import product

import pytest

from gateway.elements.point.behaviour import Point
from gateway.elements.point.design import End
from gateway.elements.point.detection import Indication, indicate
from tests.sites import design

MJ81 = design("mj81-parallel")
TONGUE, FROG = MJ81.machines
SOFT_FROG = replace(MJ81, machines=(TONGUE, replace(FROG, crucial=False)))
PROOFS = {End.NORMAL: {"WR_N", "pNKR", "fNKR"}, End.REVERSE: {"WR_R", "pRKR", "fRKR"}}


def contacts(made):
    return {name: name in made.split() for name in MJ81.inputs}


@pytest.mark.parametrize("throwing", [False, True])
def test_all_512_states_give_an_end_position_only_where_it_is_proven(throwing):
    ends = []
    for levels in product([False, True], repeat=9):
        state = dict(zip(MJ81.inputs, levels, strict=True))
        up = {name for name in state if state[name]} - {"WLR", "pMCR", "fMCR"}
        point = Point(MJ81)
        point.sense(contacts("WR_N pNKR fNKR"), frozenset(), 0)
        if throwing:
            point.move(End.REVERSE, 0)
        point.sense(state, frozenset(), MJ81.min_travel)
        assert point.indication.end is next((end for end in End if PROOFS[end] == up), None), state
        ends.append(point.indication.end)
    assert (len(ends), ends.count(End.NORMAL), ends.count(End.REVERSE)) == (512, 8, 8)


def test_any_unreadable_input_gives_no_end_position():
    states = (
        dict(zip(MJ81.inputs, levels, strict=True))
        for levels in product([False, True, None], repeat=9)
        if None in levels
    )
    assert {indicate(SOFT_FROG, state, (), at_rest=True) for state in states} == {Indication()}


@pytest.mark.parametrize(
    ("made", "at_rest", "expected"),
    [
        ("WR_N pRKR fRKR", True, Indication(unintended=True)),
        ("WR_N pNKR fRKR", True, Indication(unintended=True)),
        ("WR_R pNKR fNKR", False, Indication()),
        ("WR_N pNKR pRKR fNKR fRKR", True, Indication()),
        ("WR_N WR_R pRKR fRKR", True, Indication()),
        ("pRKR fRKR", True, Indication()),
        ("WR_N pNKR", True, Indication()),
    ],
)
def test_unintended_is_detection_opposite_to_wr_at_rest(made, at_rest, expected):
    assert indicate(MJ81, contacts(made), (), at_rest=at_rest) == expected


@pytest.mark.parametrize(
    ("made", "expected"),
    [
        ("WR_N pNKR fNKR", Indication(end=End.NORMAL)),
        ("WR_N pNKR", Indication(degraded=End.NORMAL)),
        ("WR_R pRKR", Indication(degraded=End.REVERSE)),
        ("WR_N fNKR", Indication()),
        ("WR_N pNKR fNKR fRKR", Indication()),
        ("WR_N pNKR fRKR", Indication(unintended=True)),
        ("pNKR", Indication()),
    ],
)
def test_degraded_needs_every_crucial_machine_and_none_at_the_other_end(made, expected):
    assert indicate(SOFT_FROG, contacts(made), (), at_rest=True) == expected
