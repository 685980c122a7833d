"""The search of points of every make, and its short cuts against the code without them."""

import random
from dataclasses import replace

import pytest

from gateway.elements.fault import Trouble
from gateway.elements.logic import AllOf, Not, Relay
from gateway.elements.point import detection
from gateway.elements.point.behaviour import Point
from gateway.elements.point.design import Contactors, Detection, End, TwoCoils
from gateway.elements.point.detection import Indication
from hil_rig.kinds.point.explore.subject import subject_of
from hil_rig.safety.explore.outcomes import Breach
from hil_rig.safety.explore.runs import Runs
from hil_rig.safety.explore.search import search
from hil_rig.safety.explore.situations import Channels, Situation, Situations
from hil_rig.safety.explore.stand_ins import NOW
from hil_rig.safety.explore.subject import SENSE, TICK
from hil_rig.safety.rules import Rule
from tests.hil_rig.kinds.point.explore.own_points import own_point
from tests.sites import design

STAGGER, SINGLY = {"stagger": "200ms"}, {"cut_off": "individual"}
MAKES = {
    "no lock": (2, "coils", "", {}),
    "an isolator alone": (2, "coils", "isolator", {"direct": [0, 1]}),
    "staggered without a lock": (2, "coils", "", STAGGER),
    "staggered by polarity": (3, "polarity", "lock", {"direct": [1], **STAGGER, **SINGLY}),
    "staggered by contactors": (2, "contactors", "", STAGGER),
    "all of it": (2, "contactors", "lock isolator", {"checked": True, **STAGGER, **SINGLY}),
    "unlike machines": (2, "contactors", "", {"minor": [1], "trailed": [0], **SINGLY}),
    "by hand": (3, None, "", {"checked": True, "minor": [1], "trailed": [0, 2]}),
    "eight checked machines": (8, "coils", "lock isolator", {"checked": True, **STAGGER}),
}


def searched(plan, **changes):
    subject = replace(subject_of(plan), **changes)
    return search(subject, situations_of(plan, subject), lambda states: None)


def situations_of(plan, subject):
    return subject.situations(Channels(subject.inputs, frozenset(plan.outputs), frozenset()), ())


def is_sound(verdict):
    return verdict.widened and verdict.breach is None


@pytest.mark.slow_except("no lock", "by hand")
@pytest.mark.parametrize("make", MAKES)
def test_a_users_own_point_has_no_violation(make):
    *shape, keys = MAKES[make]
    assert is_sound(searched(own_point(*shape, **keys)))


@pytest.mark.slow
def test_a_contactor_may_prove_over_the_contacts_of_other_relays():
    plan = own_point(2, "contactors", **STAGGER)
    normal, reverse = (Relay(x, AllOf((x, Not(y)))) for x, y in (("NWR", "RWR"), ("RWR", "NWR")))
    machines = tuple(
        replace(x, contactor=replace(x.contactor, up=AllOf((x.contactor.up, "WLR"))))
        for x in plan.machines
    )
    assert is_sound(searched(replace(plan, drive=Contactors(normal, reverse), machines=machines)))


def test_names_mean_nothing():
    plan = design("ns")
    (machine,) = plan.machines
    machines = (replace(machine, detection=Detection("RKR", "NKR")),)
    assert is_sound(searched(replace(plan, drive=TwoCoils("WR_R", "WR_N"), machines=machines)))


def test_more_machines_and_more_contacts_take_no_more_runs_of_the_point():
    few, many = searched(own_point(2)), searched(own_point(3, checked=True))
    assert (many.states, many.runs.count) == (few.states, few.runs.count)


@pytest.mark.slow
@pytest.mark.parametrize("shape", [(1, "coils"), (1, "polarity")])
def test_listing_every_situation_reaches_the_same_states(shape):
    plan = own_point(*shape)
    assert searched(plan, situations=Situations).states == searched(plan).states


def test_the_tables_answer_as_the_code_does():
    """At each step of a walk, the point is run once more, on plain contacts and without tables."""
    plan = own_point(4, checked=True, minor=[1], trailed=[2], **STAGGER, **SINGLY)
    subject = replace(subject_of(plan), ends_with_tick=False)
    situations = situations_of(plan, subject)
    runs = Runs(subject, situations, {"Throw._cut_off", "Evidence._dead_coils"}, guess=False)
    chance, state, outputs, seen = random.Random(2), runs.start.state, frozenset(), set()
    now = situations.plain
    for step in range(1500):
        event = SENSE if step % 2 == 0 else chance.choice([*subject.events, *[TICK] * 20])
        pausing = runs.snapshots.still(state, None).phase.name in (
            "SPACING",
            "LOCKING",
            "REVERSING",
        )
        if event is SENSE:
            now = _nearly_obedient(plan, runs.snapshots.still(state, None), outputs, chance)
        elif event is TICK and runs.snapshots.timers(state) and (pausing or chance.random() < 0.1):
            state = runs.run_out(state, 0).state
        point = runs.snapshots.copy(state, now.levels)
        point.sense(*now, NOW) if event is SENSE else event.befall(point, NOW)
        ((after, _),) = runs.step(state, event, situations.only(now))
        ((sight, _),) = runs.look(after.state, situations.only(now))
        state, outputs = after.state, sight.outputs
        assert (after.report, outputs) == (subject.report(point), point.outputs)
        assert runs.snapshots.still(state, None).phase is point.phase
        seen |= {outputs, after.report}
    assert len(seen) > 30


def test_a_question_has_a_table_for_each_set_of_relays_that_it_is_asked_of():
    plan = own_point(6)
    situations = situations_of(plan, subject_of(plan))
    contacts, up = situations.meter((), guess=False), situations.all
    for n, relay in enumerate(plan.relays, 1):
        up &= situations.by_level[relay.up][True]

        def run(dead, relays=plan.relays[:n]):
            return [detection.are_up(relays, contacts)]

        found = dict(contacts.sort(n, run, situations.all, by_dead=False))
        assert found == {True: up, False: situations.all & ~up}


def _nearly_obedient(plan, point, outputs, chance):
    """The relays follow their coils and each machine lies anywhere, but for a contact or so."""
    up = {*outputs, "intact2", "WR_N" if point.target is End.NORMAL else "WR_R"}
    places = chance.choice([["NKR"], ["RKR"], ["NKR", "RKR", ""], *[["NKR", "RKR", *[""] * 6]] * 9])
    up |= {f"{chance.choice(places)}{n}" for n in range(len(plan.machines))}
    levels = {x: (x.removesuffix("_back") in up) is not x.endswith("_back") for x in plan.inputs}
    if chance.random() < 0.1:
        levels[chance.choice(plan.inputs)] = chance.choice([False, True, None])
    return Situation(levels, frozenset())


class ReadsItsFaults(Point):
    @property
    def indication(self):
        both = (fault := self.inability) and fault.kind is Trouble.BOTH_ENDS
        return Indication(End.NORMAL) if both else super().indication


def test_a_fault_whose_wording_decides_something_is_put_into_words_after_all():
    plan = design("ns")
    assert (
        searched(plan, element=lambda: ReadsItsFaults(plan)).breach.move.watch.rule is Rule.POSITION
    )


def test_a_question_that_fails_in_one_situation_is_a_violation_and_is_put_back(monkeypatch):
    real = detection.any_detects

    def any_detects(design, end, contacts):
        return real(design, end, contacts) or 1 / (contacts["MCR2"] is not True) < 0

    any_detects.__module__ = detection.__name__
    monkeypatch.setattr(detection, "any_detects", any_detects)
    breach = searched(own_point(3)).breach.move.watch
    assert isinstance(breach, Breach)
    assert isinstance(breach.__cause__, ZeroDivisionError)
    assert detection.any_detects is any_detects
