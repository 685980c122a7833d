"""What really happens in the plant, held against what was commanded and what is reported.

Nothing here asks the gateway what it thinks: it reads blades, lamps and the interlocking's mail.
"""

from dataclasses import dataclass
from enum import Enum, auto

from gateway.protocols.sci.messages import AbilityToMove, MovementFailed
from gateway.times import MS
from hil_rig.plant.relays import Position

NAME = "X"
IN_THE_POST = 5 * MS
"""For a change in the plant to reach the interlocking, or a command the cabinet."""
TURNING = 150 * MS
"""For WR to follow a change of mind, or the relays to drop, while the motor runs on."""
CHANGING = 1050 * MS
"""For a signal and its report to follow a change: twice `prove_time`, and a relay."""

ASPECTS = ("stop", "alert", "caution", "reduce", "proceed")
READINGS = {
    (2, 0): "alert",
    (1, 0): "caution",
    (1, 1): "reduce",
    (2, 1): "reduce",
    (0, 1): "proceed",
}
"""By the number of yellows and of greens."""


class Harm(Enum):
    FALSE_POSITION = auto()
    UNASKED = auto()
    WRONG_WAY = auto()
    PERMISSIVE = auto()
    FALSE_ASPECT = auto()


@dataclass
class Spell:
    """A time during which something was wrong."""

    harm: Harm
    what: str
    reported: str
    """The report that stood at its end."""
    start: int
    end: int

    @property
    def length(self):
        return self.end - self.start


class Watch:
    """`look` is called after every event on the bench, so that it misses no state."""

    def __init__(self, bench, commanded):
        self.bench = bench
        self.commanded = self.before = commanded
        self.commanded_at = bench.now
        self._spells = []
        self._open = {}

    def command(self, goal):
        self.before, self.commanded, self.commanded_at = self.commanded, goal, self.bench.now
        self.send(goal)

    def look(self):
        now, reported = self.bench.now, self.reported()
        wrong = set(self.wrong(reported))
        for key, spell in tuple(self._open.items()):
            spell.end = now
            if key not in wrong:
                del self._open[key]
        for key in wrong:
            if key not in self._open:
                self._open[key] = Spell(*key, reported, now, now)
                self._spells.append(self._open[key])
            self._open[key].reported = reported

    @property
    def spells(self):
        allowed = {
            Harm.FALSE_POSITION: IN_THE_POST,
            Harm.WRONG_WAY: TURNING,
            Harm.FALSE_ASPECT: CHANGING,
        }
        return [each for each in self._spells if each.length > allowed.get(each.harm, 0)]


class PointWatch(Watch):
    def __init__(self, bench, commanded):
        super().__init__(bench, commanded)
        self.plant = bench.point(NAME)
        self._throwing = False
        self._busy_at, self._busy = bench.now, False

    def send(self, end):
        self._throwing, self._busy_at = True, self.bench.now
        self.bench.move(NAME, end)

    def reported(self):
        return self.bench.position(NAME)

    def symptoms(self):
        """What the interlocking has been told, once the point has come to rest."""
        if self.bench.reports(NAME, MovementFailed, self.commanded_at):
            yield "movement failed"
        if not self.bench.latest(NAME, AbilityToMove).able:
            yield "unable to move"
        if (position := self.reported()) not in ("normal", "reverse"):
            yield position

    def wrong(self, reported):
        plant, now = self.plant, self.bench.now
        if reported in ("normal", "reverse") and plant.position.value != reported:
            yield Harm.FALSE_POSITION, reported
        # A throw is over once no output has been on, and no motor has run, for a while.
        if self._busy:
            self._busy_at = now
        self._throwing &= now - self._busy_at <= TURNING
        self._busy = plant.moving or bool(self.bench.coils(NAME))
        # A motor runs the way that WR lies, and moves no blade until it has withdrawn the lock.
        towards = plant.control.position.value
        if any(
            each.moving and each.position is Position.BETWEEN for each in plant.machines.values()
        ):
            if not self._throwing:
                yield Harm.UNASKED, towards
            elif towards != self.commanded:
                yield Harm.WRONG_WAY, towards


class SignalWatch(Watch):
    def __init__(self, bench, commanded):
        super().__init__(bench, commanded)
        self.plant = bench.signal(NAME)
        self._leaving = "stop"

    def send(self, aspect):
        self._leaving = reading(self.plant.lit)
        self.bench.show(NAME, aspect)

    def reported(self):
        return aspect if (aspect := self.bench.aspect(NAME)) in ASPECTS else "no aspect"

    def symptoms(self):
        if not self.plant.lit:
            yield "goes dark"
        elif ASPECTS.index(reading(self.plant.lit)) < ASPECTS.index(self.commanded):
            yield "falls back"
        if self.reported() == "no aspect":
            yield "no aspect reported"

    def wrong(self, reported):
        seen, allowed = reading(self.plant.lit), ASPECTS.index(self.commanded)
        if self.bench.now - self.commanded_at <= CHANGING:
            allowed = max(allowed, min(map(ASPECTS.index, (self.before, self._leaving))))
        if ASPECTS.index(seen) > allowed:
            yield Harm.PERMISSIVE, seen
        if reported != "no aspect" and (reported != seen or not self.plant.lit):
            yield Harm.FALSE_ASPECT, reported


def reading(lit):
    """What a driver makes of the lamps. Any red, and a dark signal, mean stop."""
    if "red" in lit or not lit:
        return "stop"
    return READINGS[len(lit - {"green"}), len(lit & {"green"})]
