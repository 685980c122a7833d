"""Each short cut of the search, against an element that would slip through it if it were blind."""

from dataclasses import replace
from functools import partial

import pytest

from gateway.elements.signal.head.movement import Movement
from hil_rig.safety.explore.last_call import but_for_tick
from hil_rig.safety.explore.outcomes import Breach
from hil_rig.safety.explore.search import search
from hil_rig.safety.explore.situations import Channels, Situations
from hil_rig.safety.explore.stand_ins import NOW
from hil_rig.safety.explore.story import tell
from hil_rig.safety.explore.subject import HALT, LINK_LOST, Subject
from hil_rig.safety.explore.watches import Together, Witness
from hil_rig.safety.rules import Rule

SITUATIONS = Situations(Channels(("a", "b"), frozenset(), frozenset()))


class Plain:
    wake = None

    def __init__(self):
        self.on = ()

    @property
    def outputs(self):
        return frozenset(self.on)

    def sense(self, contacts, dead, now):
        pass

    def tick(self, now):
        pass

    link_lost = halt = tick


class Never(Witness):
    def __init__(self, output):
        self._output = output

    def check(self, facts, outputs, report, now):
        if self._output in outputs:
            raise Breach(Rule.COMMAND, f"{self._output} is on")


def searched(element, watch=lambda: Never("x"), **more):
    def facts(situation):
        return tuple(situation.levels.values())

    subject = Subject((), (), element, watch, (LINK_LOST, HALT), facts, (), lambda _: None)
    return search(replace(subject, **more), SITUATIONS, lambda states: None)


def story(*given, **more):
    verdict = searched(*given, **more)
    return "\n".join(tell(verdict.breach, verdict.runs, SITUATIONS))


class Climbs(Plain):
    def halt(self, now):
        self.on = ("x", "y", "z")[: len(self.on) + 1]


@pytest.mark.parametrize("order", ["xz", "zx", "wzx"])
def test_of_several_watches_the_one_that_is_broken_soonest_is_told(order):
    told = story(Climbs, lambda: Together(*map(Never, order)))
    assert told.endswith("x is on.")
    assert " 3. " not in told


class Notes(Plain):
    def __init__(self):
        super().__init__()
        self.note = None

    def halt(self, now):
        self.note = 1


class Reads(Notes):
    note = None

    def link_lost(self, now):
        if getattr(self, "note", None) is not None:
            self.on = ("x",)


def test_an_attribute_is_left_out_only_while_nothing_reads_it():
    assert searched(Notes).states == searched(Plain).states
    assert "x is on" in story(Reads)


class Ticks(Plain):
    def tick(self, now):
        self.on = ("y",)

    def halt(self, now):
        self.tick(now)

    def link_lost(self, now):
        before = self.on
        self.halt(now)
        if self.on != before:
            self.on = ("x",)


def test_a_tick_is_put_off_only_where_nothing_follows_it():
    last, inner = Ticks(), Ticks()
    assert but_for_tick(last, partial(last.halt, NOW))
    assert not but_for_tick(inner, partial(inner.link_lost, NOW))
    assert (vars(last), vars(inner)) == ({"on": ()}, {"on": ("x",)})
    assert "x is on" in story(Ticks, ends_with_tick=True)
    assert "y is on" in story(Ticks, lambda: Never("y"), ends_with_tick=True)


class Notices(Plain):
    def __init__(self, movement=Movement):
        super().__init__()
        self.movement = movement(("a", "b"))

    def sense(self, contacts, dead, now):
        self.on = ("moved",) * self.movement.moved(contacts)


class Sleeps(Notices):
    def sense(self, contacts, dead, now):
        self.on = (
            ("moved",) if contacts["a"] is None else ("moved",) * self.movement.moved(contacts)
        )


class Squints(Movement):
    def moved(self, contacts):
        return super().moved(contacts) and contacts["b"] is not None


class EveryMove(Witness):
    def __init__(self):
        self._levels = None, None

    def check(self, levels, outputs, report, now):
        before, self._levels = self._levels, levels
        if before != levels and not outputs:
            raise Breach(Rule.REPORT, "a move is missed")


def test_a_copy_of_the_contacts_is_spared_where_it_only_shows_them_move():
    spared, whole = searched(Notices, EveryMove, movement=Movement), searched(Notices, EveryMove)
    assert (spared.breach, spared.widened) == (None, True)
    assert spared.runs.count < whole.runs.count / 3
    assert searched(Notices, lambda: Never("moved"), movement=Movement).breach


def test_a_wrong_or_an_unasked_copy_of_the_contacts_is_searched_as_it_is():
    assert "missed" in story(lambda: Notices(Squints), EveryMove, movement=Squints)
    assert "missed" in story(Sleeps, EveryMove, movement=Movement)
