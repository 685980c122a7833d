"""Which of a point's contacts have been caught lying, and so prove no end position.

A shorted detection contact reads just like an arrival. It gives itself away only by contradicting
another contact, or the time that a machine takes. `Trust` can take a proof away or stop a throw,
and nothing else.
"""

from gateway.elements.distrust import Suspect, Suspects, as_they_stand, still_suspect
from gateway.elements.fault import Fault, Trouble, disobeyed
from gateway.elements.logic import Contacts, made
from gateway.elements.point.design import Detection, End, PointDesign
from gateway.elements.point.detection import both_ends, indicate
from gateway.times import due, earliest

MOST_SPELLS = 4


class Trust:
    def __init__(self, design: PointDesign) -> None:
        self._design = design
        self.suspects: Suspects = frozenset()
        self.hasty: Fault | None = None
        """Why the present throw must stop: a machine has claimed to arrive sooner than it can."""
        self._standing: End | None = None  # was proven, and none of its contacts has broken since
        self._out_of_reach: Suspects = frozenset()  # the far end of each machine
        self._early_ends: int | None = None
        self._barely_left: Suspects = frozenset()  # unbroken, but their motors have hardly run
        self._spells = 0  # of `prove_time` each, in which they may have run
        self._returning: End | None = None
        self._spell_ends: int | None = None
        self._differ_ends: int | None = None

    @property
    def wake(self) -> int | None:
        return earliest(self._early_ends, self._spell_ends, self._differ_ends)

    def caught(self, leaving: End | None) -> Suspects:
        """The suspects, but for the detection that a throw under way has yet to break."""
        return self.suspects - self._departure(leaving) if self.suspects else self.suspects

    def faulty(self, leaving: End | None) -> Suspects:
        """Those of them that a run back will not set right."""
        return self.caught(leaving) - self._barely_left

    def sense(self, contacts: Contacts, now: int, *, was_blind: bool) -> None:
        self.tick(now)
        self.suspects = still_suspect(self.suspects, contacts)
        self._barely_left &= self.suspects
        self._follow_position(contacts)
        for machine in self._design.own_ends[1:]:
            self._refute_both_ends(machine, contacts)
        # While nobody looked, or before the start, the motors may have been fed.
        if was_blind or made(self._design.lock.up, contacts):
            self._demand_break(contacts)
        if self._early_ends is not None:
            self._refute_early_arrival(contacts)

    def tick(self, now: int) -> None:
        if due(self._early_ends, now):
            self._early_ends = None
        if due(self._spell_ends, now):
            self.suspects -= self._barely_left & self._departure(self._returning)
            self._barely_left, self._spells = frozenset(), 0
            self._returning = self._spell_ends = None

    def begin(self, now: int) -> None:
        """A throw begins."""
        design = self._design
        self._early_ends = now + design.min_travel if design.min_travel else None
        self._out_of_reach = frozenset()
        self.set_off(now)

    def set_off(self, now: int) -> None:
        """From now on the motors may run either way."""
        self._differ_ends = None
        if self._returning or self._spell_ends is None:
            if self._spells == MOST_SPELLS:
                self._barely_left = frozenset()
            self._spells = self._spells + 1 if self._barely_left else 1
            self._returning, self._spell_ends = None, now + self._design.prove_time

    def run(self, towards: End, now: int) -> None:
        """WR is proven, and the motors run.

        A throw that is stopped or commanded back at once may never have broken its detection. The
        machines are then run back for longer than they ran out, which brings them home in any case.
        """
        if self._barely_left & self._departure(towards):
            self._returning = towards
            self._spell_ends = now + self._spells * self._design.prove_time

    def stop(self, now: int) -> None:
        """The throw is over, however it went."""
        self.tick(now)
        self._early_ends = self._returning = self._spell_ends = self._differ_ends = None
        self.hasty = None

    def compare(self, contacts: Contacts, now: int, *, at_rest: bool) -> None:
        """Ends at rest, and the relays of a throw while it runs: only then are they steady."""
        design = self._design
        if at_rest:
            self._refute_both_ends(design.own_ends[0], contacts)
        differing = frozenset(
            suspect
            for group in (design.ends_together if at_rest else design.relays_together)
            if len({contacts[name] is closes for name, closes in group}) > 1
            and all(contacts[name] is not None for name, _ in group)
            for suspect in as_they_stand((name for name, _ in group), contacts)
        )
        if due(self._differ_ends, now):
            self.suspects |= differing
        if differing <= self.suspects:
            self._differ_ends = None
        elif self._differ_ends is None:
            self._differ_ends = now + self._design.prove_time

    def _follow_position(self, contacts: Contacts) -> None:
        design, end = self._design, self._standing
        if end is not None and not all(made(x.of(end), contacts) for x in design.own_ends):
            self._standing = None
        elif end is None:
            self._standing = indicate(design, contacts, self.suspects, at_rest=False).end

    def _refute_both_ends(self, detection: Detection, contacts: Contacts) -> None:
        """The contact that has been proving the position is not blamed for a newcomer."""
        if both_ends(detection, contacts):
            blamed = (end for end in End if end is not self._standing)
            self._catch({Suspect(detection.of(end), True) for end in blamed})

    def _demand_break(self, contacts: Contacts) -> None:
        """A machine that is fed away from an end has left it, whatever its one contact says."""
        for end in End:
            if (
                not made(self._design.own_ends[0].of(end.opposite), contacts)
                or self._standing is end
            ):
                continue
            unbroken = {each for each in self._departure(end) if made(each.circuit, contacts)}
            if self._spells:
                self._barely_left |= unbroken - self.suspects
            self.suspects |= unbroken

    def _refute_early_arrival(self, contacts: Contacts) -> None:
        for machine, own in zip(self._design.machines, self._design.own_ends[1:], strict=True):
            for end in End:
                circuit = own.of(end)
                if not made(circuit, contacts):
                    continue
                if (arrival := Suspect(circuit, True)) not in self._out_of_reach:
                    self._out_of_reach |= {Suspect(own.of(end.opposite), True)}
                    continue
                self._catch({arrival})
                hasty = disobeyed(Trouble.HASTY, machine.name, contacts, circuit, up=False)
                self.hasty = hasty._replace(state=end.value, time=self._design.min_travel)

    def _departure(self, end: End | None) -> Suspects:
        """The detection of an end, where one shorted contact is enough to hold it made."""
        if end is None:
            return frozenset()
        circuits = (machine.of(end) for machine in self._design.own_ends[1:])
        return frozenset(Suspect(x, True) for x in circuits if not self._design.is_doubled(x))

    def _catch(self, liars: set[Suspect]) -> None:
        self.suspects |= liars
        self._barely_left -= liars
