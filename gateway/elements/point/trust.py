"""Which of a point's contacts have been caught lying, and so prove no end position.

A shorted detection contact reads just like an arrival. It gives itself away only by contradicting
another contact, or the time that a machine takes. `Trust` can take a proof away or stop a throw,
and nothing else.
"""

from gateway.elements.distrust import Suspect, Suspects, as_they_stand, still_suspect
from gateway.elements.fault import Fault, Trouble, disobeyed
from gateway.elements.logic import Contacts, Relay, made
from gateway.elements.point.design import Detection, End, PointDesign
from gateway.elements.point.detection import both_ends, is_called, lie
from gateway.elements.point.stroke import Stroke
from gateway.times import due, earliest


class Trust:
    def __init__(self, design: PointDesign) -> None:
        self._design = design
        self.suspects: Suspects = frozenset()
        self.hasty: Fault | None = None
        """Why the present throw must stop: a machine has claimed to arrive sooner than it can."""
        self._standing: End | None = None  # was proven, and none of its contacts has broken since
        self._unbroken: Suspects = frozenset()  # suspected only since WR last went over
        self._strokes = tuple(Stroke(design, start) for start in design.starts)
        self._differ_ends: int | None = None

    @property
    def wake(self) -> int | None:
        return earliest(self._differ_ends, *[stroke.wake for stroke in self._strokes])

    def lasting(self, leaving: End | None) -> Suspects:
        """The suspects, but for those against which there is only a throw that has just begun."""
        if not self._unbroken:
            return self.suspects
        return self.suspects - (self._unbroken & self._departure(leaving))

    def faulty(self, leaving: End | None) -> Suspects:
        """The suspects, but for those that this throw or a run back may yet set right."""
        if not self.suspects:
            return self.suspects
        barely_left = [each.barely_left for each in self._strokes]
        return self.suspects.difference(self._departure(leaving), *barely_left)

    def sense(
        self, contacts: Contacts, remembered: End | None, now: int, *, was_blind: bool
    ) -> None:
        self.tick(now)
        self.suspects = still_suspect(self.suspects, contacts)
        self._follow_position(contacts, remembered)
        for _, own in self._design.own_machines:
            self._refute_both_ends(own, contacts)
        for stroke in self._strokes:
            stroke.barely_left &= self.suspects
            # While nobody looked, or before the start, the motors may have been fed.
            if was_blind or stroke.start.is_fed(contacts):
                self._demand_break(stroke, contacts)
            self._refute_early_arrival(stroke, contacts)

    def tick(self, now: int) -> None:
        for stroke in self._strokes:
            if home := stroke.tick(now):
                self.suspects -= home

    def begin(self, now: int) -> None:
        """A throw begins."""
        self._differ_ends, self._unbroken = None, frozenset()
        for stroke in self._strokes:
            stroke.begin(now)

    def start(self, contactor: Relay | None, contacts: Contacts, now: int) -> None:
        """A staggered machine's contactor is picked or, with None, a direction contactor."""
        for stroke in self._strokes:
            if stroke.start.contactor == contactor:
                stroke.feed(now)
                self._refute_early_arrival(stroke, contacts)

    def run(self, contactor: Relay | None, towards: End, now: int) -> None:
        """That contactor is proven up or, with None, the direction is proven."""
        for stroke in self._strokes:
            if stroke.start.contactor == contactor:
                stroke.run(towards, now)

    def turn(self, now: int, *, running: bool) -> None:
        """The throw is commanded back."""
        self._differ_ends, self._unbroken = None, frozenset()
        for stroke in self._strokes:
            stroke.turn(now, running=running)

    def stop(self, now: int) -> None:
        """The throw is over, however it went."""
        self.tick(now)
        self._differ_ends = self.hasty = None
        for stroke in self._strokes:
            stroke.stop()

    def compare(self, contacts: Contacts, now: int, *, at_rest: bool) -> None:
        """Ends at rest, and the relays of a throw while it runs: only then are they steady."""
        design = self._design
        if at_rest and design.control:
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

    def _follow_position(self, contacts: Contacts, remembered: End | None) -> None:
        """A point that is worked by hand may leave its end at any time, so none stands."""
        design, end = self._design, self._standing
        if end is None:
            if design.drive:
                self._standing = lie(design, contacts, self.suspects, remembered).end
        elif not all(made(x.of(end), contacts) for x in design.own_ends) or (
            design.directions and is_called(design, end.opposite, contacts)
        ):
            self._standing = None

    def _refute_both_ends(self, detection: Detection, contacts: Contacts) -> None:
        """The contact that has been proving the position is not blamed for a newcomer."""
        if both_ends(detection, contacts):
            blamed = (end for end in End if end is not self._standing)
            self._catch({Suspect(detection.of(end), True) for end in blamed})

    def _demand_break(self, stroke: Stroke, contacts: Contacts) -> None:
        """A machine that is fed away from an end has left it, whatever its one contact says."""
        for end in End:
            if is_called(self._design, end.opposite, contacts) and self._standing is not end:
                unbroken = frozenset(x for x in stroke.departure(end) if made(x.circuit, contacts))
                stroke.excuse(new := unbroken - self.suspects)
                self._unbroken |= new
                self.suspects |= unbroken

    def _refute_early_arrival(self, stroke: Stroke, contacts: Contacts) -> None:
        for machine, end, arrival in stroke.early_arrivals(contacts):
            self._catch({arrival})
            hasty = disobeyed(Trouble.HASTY, machine.name, contacts, arrival.circuit, up=False)
            self.hasty = hasty._replace(state=end.value, time=self._design.min_travel)

    def _departure(self, end: End | None) -> Suspects:
        return frozenset().union(*[each.departure(end) for each in self._strokes])

    def _catch(self, liars: set[Suspect]) -> None:
        self.suspects |= liars
        self._unbroken -= liars
        for stroke in self._strokes:
            stroke.barely_left -= liars
