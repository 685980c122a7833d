"""The search against elements that have grown new state, and against the clock's own arithmetic."""

import random
from dataclasses import replace
from enum import Enum
from operator import attrgetter

import pytest

from gateway.elements.point.behaviour import Point
from gateway.elements.point.design import End
from gateway.elements.point.throw import Throw
from gateway.elements.signal.head.behaviour import Head
from gateway.times import MS, earliest
from hil_rig.kinds.table import KINDS
from hil_rig.safety.explore.exact import search_exactly
from hil_rig.safety.explore.moves import moves_of
from hil_rig.safety.explore.outcomes import Refused
from hil_rig.safety.explore.runs import Runs
from hil_rig.safety.explore.search import search
from hil_rig.safety.explore.situations import Channels, Situations
from hil_rig.safety.explore.snapshots import Snapshots
from hil_rig.safety.explore.stand_ins import Forgotten
from hil_rig.safety.explore.steps import Steps, sorter_of
from hil_rig.safety.explore.story import tell
from hil_rig.safety.explore.wide import search_wide
from hil_rig.safety.rules import Rule
from tests.hil_rig.safety.imports import RIG, is_design, taken_by
from tests.sites import design

NS, THREE = design("ns"), design("three-aspect")


def subject_of(plan):
    *_, subject = next(x for x in KINDS if x.design is type(plan)).exploring.subjects(plan)
    return subject


def situations_of(kind):
    return subject_of(kind).situations(channels_of(kind), ())


def channels_of(kind):
    return Channels(kind.inputs, frozenset(kind.outputs), frozenset())


def searched(kind, element=None, situations=None):
    subject = subject_of(kind)
    if element:
        subject = replace(subject, element=lambda: element(kind))
    return search(subject, situations or situations_of(kind), lambda states: None)


def story(kind, element=None):
    situations = situations_of(kind)
    verdict = searched(kind, element, situations)
    return "\n".join(tell(verdict.breach, verdict.runs, situations))


class Counts(Point):
    """Throws itself on the third loss of the link, which it counts in an object of its own."""

    class Count:
        losses = 0

    def __init__(self, kind):
        super().__init__(kind)
        self.count = self.Count()

    def link_lost(self, now):
        super().link_lost(now)
        self.count.losses = min(self.count.losses + 1, 3)
        if self.count.losses == 3:
            self.move(End.REVERSE, now)


class Armed(Point):
    """Keeps its state in a text."""

    mode = "idle"

    def halt(self, now):
        super().halt(now)
        self.mode = "armed"

    def link_lost(self, now):
        super().link_lost(now)
        if self.mode == "armed":
            self.move(End.REVERSE, now)


class Remembers(Head):
    """Keeps its state in a set: once proceed has been shown, a lost link brings it back."""

    shown = frozenset()

    def show(self, aspect, now, *, dark=False):
        self.shown = self.shown | {aspect.name}
        super().show(aspect, now, dark=dark)

    def link_lost(self, now):
        super().link_lost(now)
        if "proceed" in self.shown:
            self.show(self.design.aspects[-1], now)


class Harmless(Remembers):
    """The same, but for an aspect that it does not have."""

    def link_lost(self, now):
        Head.link_lost(self, now)
        if "shunt" in self.shown:
            self.show(self.design.aspects[-1], now)


def test_state_that_is_new_joins_the_search_and_the_way_to_it_is_the_shortest():
    told = story(NS, Counts)
    assert told.count("The link is lost") == 3
    assert " 5. " in told
    assert " 6. " not in told
    assert told.endswith("Wrong: WLR on, with no command in force.")


@pytest.mark.parametrize(("kind", "element"), [(NS, Armed), (THREE, Remembers)])
def test_a_text_or_a_set_that_decides_something_is_not_forgotten(kind, element):
    assert searched(kind, element).breach.move.watch.rule is Rule.LINK


@pytest.mark.slow
def test_what_only_the_wide_search_finds_is_no_violation():
    kind = replace(THREE, lamps=THREE.lamps[:2], aspects=THREE.aspects[:2])
    verdict = searched(kind, Harmless)
    assert (verdict.breach, verdict.widened) == (None, False)


class Crashes(Point):
    def halt(self, now):
        raise KeyError("WR")


class Spins(Point):
    class Stuck(Throw):
        def _prove_unlocked(self, seen, now, overdue):
            pass

    def __init__(self, kind):
        super().__init__(kind)
        self._throw = self.Stuck(kind)


@pytest.mark.parametrize(("element", "words"), [(Crashes, "program fails"), (Spins, "woken again")])
def test_an_element_that_crashes_or_spins_is_a_violation(element, words):
    assert words in story(NS, element)


class Stopwatch(Point):
    def halt(self, now):
        self.late = now - 5


class Edges(Point):
    def sense(self, contacts, dead_coils, now):
        self.changed = contacts["NKR"] is not self._seen.contacts["NKR"]
        super().sense(contacts, dead_coils, now)


@pytest.mark.parametrize(("element", "words"), [(Stopwatch, "uses time"), (Edges, "before a")])
def test_an_element_that_outgrows_an_abstraction_gets_no_verdict(element, words):
    with pytest.raises(Refused, match=words):
        searched(NS, element)


def doubtful(moves):
    yield 0
    return True


def test_double_yellow_is_a_violation_without_the_stop_lamp_beside_it(monkeypatch):
    monkeypatch.setattr("hil_rig.kinds.signal.readings.only_leads", lambda *_: False)
    monkeypatch.setattr("hil_rig.safety.explore.search.search_wide", doubtful)
    assert "yellow2, which reads caution, where alert" in story(design("five-aspect"))


def test_the_wide_and_the_exact_search_agree():
    subject, situations = subject_of(NS), situations_of(NS)
    runs = Runs(subject, situations, {"Throw._cut_off", "Evidence._dead_coils"}, guess=False)
    watches = moves_of(Steps(subject, situations, sorter_of(subject, situations), runs))
    assert not any(result_of(search_wide(moves)) for moves in watches)
    assert result_of(search_exactly(watches)) == []


def result_of(searching):
    while True:
        try:
            next(searching)
        except StopIteration as end:
            return end.value


@pytest.mark.slow
@pytest.mark.parametrize("kind", [NS, design("ns", "WR WLR"), THREE])
def test_a_random_walk_on_a_real_clock_stays_within_the_states_that_were_searched(
    kind, monkeypatch
):
    """The walk shares none of the search's short cuts: real times, texts, sets and contacts."""
    subject, situations = subject_of(kind), Situations(channels_of(kind))
    seen, still = [], Snapshots.still

    def noting(snapshots, *state):
        seen.append(still(snapshots, *state))
        return seen[-1]

    monkeypatch.setattr(Snapshots, "still", noting)
    searched(kind)
    states = [dict(attributes(each)) for each in seen]
    kept = [
        name
        for name in states[-1]
        if all(name in each and not isinstance(each[name], Forgotten) for each in states)
    ]
    assert len(kept) > 5
    timers, values = [name.endswith(("ends", "wake")) for name in kept], attrgetter(*kept)

    def shape(element, now=0):
        pairs = zip(timers, values(element), strict=True)
        return tuple(x > now if is_timer and x is not None else x for is_timer, x in pairs)

    found = set(map(shape, seen))
    chance, element, now, walked = random.Random(6), subject.element(), 0, set()
    for _ in range(60_000):
        wait = chance.choice([0, 1, 30, 80, 450, 13_000]) * MS
        now = earliest(now + wait, element.wake)
        if now == element.wake and chance.random() < 0.7:
            element.tick(now)
        elif chance.random() < 0.3:
            chance.choice(subject.events).befall(element, now)
        else:
            among = (
                situations.each
                if chance.random() < 0.1
                else situations.each[: 2 ** len(kind.inputs)]
            )
            element.sense(*chance.choice(among), now)
        subject.report(element)
        walked.add(shape(element, now))
    assert walked <= found
    assert len(walked) > len(found) / 5


def attributes(part, path=""):
    for name, value in vars(part).items():
        kind = type(value)
        if name.endswith(("contacts", "design")):
            continue
        is_ours = any(base.__module__.startswith("gateway.") for base in kind.__mro__)
        can_change = kind.__dictoffset__ and kind.__setattr__ is object.__setattr__
        if is_ours and can_change and not isinstance(value, Enum):
            yield from attributes(value, f"{path}{name}.")
        else:
            yield path + name, value


INVARIANTS = sorted(
    {"kinds/point/explore/drive.py", "kinds/signal/explore/head/watch.py"}
    | {"kinds/signal/readings.py", "kinds/circuits.py", "safety/rules.py"}
    | {
        str(file.relative_to(RIG))
        for file in RIG.glob("kinds/*/explore/**/[!_]*.py")
        # These are where the real element meets its watch.
        if file.name not in ("subject.py", "rigs.py", "stand_ins.py")
    }
)


@pytest.mark.parametrize("name", INVARIANTS)
def test_the_invariants_take_only_data_from_the_elements(name):
    allowed = {"Circuit", "Not", "AllOf", *["Relay"] * (name == "kinds/circuits.py")}
    for module, taken in taken_by(RIG / name):
        if module.startswith("gateway.elements") and not is_design(module):
            assert module == "gateway.elements.logic"
            assert taken in allowed
