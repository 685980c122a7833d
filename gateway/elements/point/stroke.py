"""How long some motors that start together can have run, and so where their machines can be."""

from collections.abc import Iterator

from gateway.elements.distrust import Suspect, Suspects
from gateway.elements.logic import Contacts, made
from gateway.elements.point.design import End, Machine, PointDesign, Start
from gateway.times import due, earliest

MOST_SPELLS = 4


class Stroke:
    def __init__(self, design: PointDesign, start: Start) -> None:
        self._design, self.start = design, start
        self.barely_left: Suspects = frozenset()
        """Detection that has not broken, but whose motors have hardly run."""
        self._unstarted = False  # in this throw
        self._out_of_reach: Suspects = frozenset()  # the far end of each machine
        self._early_ends: int | None = None
        self._spells = 0  # of `prove_time` each, in which they may have run
        self._returning: End | None = None
        self._spell_ends: int | None = None

    @property
    def wake(self) -> int | None:
        return earliest(self._early_ends, self._spell_ends)

    def tick(self, now: int) -> Suspects:
        """Gives the detection that a run back has just made good."""
        if due(self._early_ends, now):
            self._early_ends, self._out_of_reach = None, frozenset()
        if not due(self._spell_ends, now):
            return frozenset()
        home = self.barely_left & self.departure(self._returning)
        self.barely_left, self._spells = frozenset(), 0
        self._returning = self._spell_ends = None
        return home

    def begin(self, now: int) -> None:
        """A throw begins."""
        if self.start.switched:
            self._unstarted = bool(self._design.min_travel)
        else:
            self.feed(now)

    def feed(self, now: int) -> None:
        self._unstarted = False
        if self._design.min_travel and self._early_ends is None:
            self._early_ends = now + self._design.min_travel
        self._set_off(now)

    def turn(self, now: int, *, running: bool) -> None:
        """The throw is commanded back. Motors that hang on WR run on until it has gone over."""
        if self.start.switched:
            self._returning = self._spell_ends = None
        elif running:
            self._set_off(now)

    def run(self, towards: End, now: int) -> None:
        """Their direction and their feed are proven.

        A throw that is stopped or commanded back at once may never have broken its detection. The
        machines are then run back for longer than they ran out, which brings them home in any case.
        """
        if self.barely_left & self.departure(towards):
            self._returning = towards
            self._spell_ends = now + self._spells * self._design.prove_time

    def stop(self) -> None:
        self._unstarted, self._out_of_reach = False, frozenset()
        self._early_ends = self._returning = self._spell_ends = None

    def excuse(self, unbroken: Suspects) -> None:
        if self._spells:
            self.barely_left |= unbroken

    def early_arrivals(self, contacts: Contacts) -> Iterator[tuple[Machine, End, Suspect]]:
        """Notes where each machine lies, and gives those that are at the other end too soon."""
        if self._early_ends is None and not self._unstarted:
            return
        for machine, own in self.start.machines:
            for end in End:
                if not made(own.of(end), contacts):
                    continue
                if (arrival := Suspect(own.of(end), True)) in self._out_of_reach:
                    yield machine, end, arrival
                else:
                    self._out_of_reach |= {Suspect(own.of(end.opposite), True)}

    def departure(self, end: End | None) -> Suspects:
        """The detection of an end, where one shorted contact is enough to hold it made."""
        if end is None:
            return frozenset()
        circuits = (own.of(end) for _, own in self.start.machines)
        return frozenset(Suspect(x, True) for x in circuits if not self._design.is_doubled(x))

    def _set_off(self, now: int) -> None:
        """From now on the motors may run either way."""
        if self._returning or self._spell_ends is None:
            if self._spells == MOST_SPELLS:
                self.barely_left = frozenset()
            self._spells = self._spells + 1 if self.barely_left else 1
            self._returning, self._spell_ends = None, now + self._design.prove_time
