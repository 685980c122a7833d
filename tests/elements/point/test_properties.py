"""Seeded runs of each way to drive a point, with changes of mind, stalls and a contact that lies.

The yard is a few lines of its own: relays that follow their coils, and machines that follow those.
"""

import random
from dataclasses import replace

import pytest

from gateway.cabinet.alarms import in_words
from gateway.elements.point.behaviour import Point
from gateway.elements.point.design import CutOff, End, Polarity, coils_of
from gateway.times import MS, due
from tests.elements.point.table import MJ81
from tests.sites import design

STEP, STROKE = 20 * MS, 30
QUICK = {"prove_time": 200 * MS, "min_travel": 400 * MS, "move_timeout": 4000 * MS}
UK, FIVE, TWO = design("uk-nwr"), design("high-speed-5"), replace(MJ81, stagger=300 * MS)
KINDS = {
    "four-wire": design("four-wire"),
    "uk-nwr": UK,
    "five machines": FIVE,
    "no lock": replace(MJ81, lock=None),
    "stagger, no lock": replace(TWO, lock=None),
    "stagger, individual": replace(TWO, cut_off=CutOff.INDIVIDUAL),
    "stagger, polarity": replace(TWO, drive=Polarity("WR")),
    "stagger, direction": replace(TWO, drive=UK.drive, control=None, lock=None),
}


class Yard:
    def __init__(self, kind, chance):
        self.kind, self.chance = replace(kind, **QUICK), chance
        self.point, self.now, self.coils = Point(self.kind), 0, frozenset()
        self.delay = {relay.coil: chance.randint(1, 4) for relay in kind.relays}
        self.armature = dict.fromkeys(self.delay, 0)
        self.up, self.wr, self.sent = set(), End.NORMAL, End.NORMAL
        self.at = dict.fromkeys(kind.machines, 0)
        self.lie, self.contacts, self.failures = {}, None, []
        self.dropped, self.proven = {}, {}
        self.step()

    def step(self, stalled=False):
        self.now += STEP
        self._work()
        if stalled:
            return
        if (contacts := self._contacts() | self.lie) != self.contacts:
            self.contacts = contacts
            self.point.sense(contacts, frozenset(), self.now)
        elif due(self.point.wake, self.now):
            self.point.tick(self.now)
        self._drive()

    def move(self, end):
        self.sent = end
        self.point.move(end, self.now)
        self._drive()

    def lies(self, end):
        """Locked there. The last step of the stroke at each end only works the lock."""
        return all((at if end is End.NORMAL else STROKE - at) <= 1 for at in self.at.values())

    def _work(self):
        kind = self.kind
        for coil, delay in self.delay.items():
            at = self.armature[coil] + (1 if coil in self.coils else -1)
            self.armature[coil] = at = max(0, min(delay, at))
            self.up = self.up | {coil} if at == delay else self.up if at else self.up - {coil}
        if not all(relay.coil in self.up for relay in (kind.lock, kind.isolator) if relay):
            return
        if kind.directions:
            ways = [end for end in End if kind.drive.of(end).coil in self.up]
        else:
            polarity = isinstance(kind.drive, Polarity)
            if coils_of(kind.drive)[-1] in self.coils:
                self.wr = End.REVERSE
            elif polarity or kind.drive.normal in self.coils:
                self.wr = End.NORMAL
            ways = [self.wr]
        for machine, at in self.at.items():
            if len(ways) == 1 and (not machine.contactor or machine.contactor.coil in self.up):
                self.at[machine] = max(0, min(STROKE, at + (1 if End.REVERSE in ways else -1)))

    def _contacts(self):
        made = self.up | {"intact", "WR_N" if self.wr is End.NORMAL else "WR_R"}
        made |= {x.detection.normal for x, at in self.at.items() if at <= 1}
        made |= {x.detection.reverse for x, at in self.at.items() if at >= STROKE - 1}
        return {name: name in made for name in self.kind.inputs}

    def _drive(self):
        kind, before, self.coils = self.kind, self.coils, self.point.outputs
        self.failures += [in_words(cause) for cause, _ in self.point.take_failures()]
        self.dropped |= dict.fromkeys(before - self.coils, self.now)
        picked = self.coils - before
        for mine, other in zip(kind.directions, kind.directions[::-1], strict=True):
            if mine.coil in self.coils:
                assert other.coil not in self.coils
                assert self.contacts[other.up] is False
            if mine.coil in picked and other.coil in self.dropped:
                assert self.now - self.dropped[other.coil] >= kind.changeover
        for n, relay in enumerate(kind.staggered):
            if relay.coil in picked:
                self.proven[relay] = None
                assert n == 0 or self.now - self.proven[kind.staggered[n - 1]] >= kind.stagger
                assert picked.isdisjoint(x.coil for x in kind.relays if x != relay)
            if self.proven.get(relay) is None and self.contacts[relay.up]:
                self.proven[relay] = self.now
        if picked & set(coils_of(kind.drive)):
            assert all(self.contacts[relay.up] is False for relay in kind.staggered)
        said = [*self.failures, *map(in_words, self.point.faults.values())]
        assert kind.control or not any("WR" in each.split() for each in said)


def shake(yard, steps, stalls=True):
    """Commands at random, and gives the end that is reported after each step."""
    chance = yard.chance
    while steps > 0:
        yard.move(yard.sent.opposite if chance.random() < 0.8 else yard.sent)
        for _ in range(chance.choice([0, 1, 3, 6, 12, 25, 60, 120])):
            for _ in range(chance.choice([5, 20, 40]) if stalls and chance.random() < 0.03 else 0):
                yard.step(stalled=True)
            yard.step()
            steps -= 1
            yield yard.point.indication.end


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_a_sound_point_never_fails_and_ends_where_it_was_last_sent(kind):
    for seed in range(8):
        yard = Yard(kind, random.Random(seed))
        for reported in shake(yard, 150):
            assert reported is None or yard.lies(reported), seed
        for _ in range(150):
            yard.step()
        assert (yard.point.indication.end, yard.lies(yard.sent)) == (yard.sent, True), seed
        assert (yard.failures, yard.point.faults, yard.coils) == ([], {}, frozenset()), seed


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_a_contact_that_is_stuck_or_lost_from_the_start_never_proves_a_wrong_end(kind):
    """Without stalls, in which a machine could go out and come back unseen."""
    for seed, (name, level) in enumerate((x, y) for x in kind.inputs for y in (True, False, None)):
        yard = Yard(kind, random.Random(seed))
        yard.lie = {name: level}
        yard.step()
        for reported in shake(yard, 20 if level is None else 100, stalls=False):
            assert reported is None or yard.lies(reported), (seed, yard.lie)


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_the_coils_keep_their_order_whatever_the_contacts_say(kind):
    for seed in range(8):
        yard = Yard(kind, chance := random.Random(seed))
        for _ in shake(yard, 200):
            if chance.random() < (0.3 if yard.lie else 0.03):
                lie = {chance.choice(kind.inputs): chance.choice([True, False, None])}
                yard.lie = {} if yard.lie else lie
