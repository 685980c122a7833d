"""A point: which commands it takes, what it reports, and what makes it unable to move."""

from gateway.elements.distrust import Suspects
from gateway.elements.fault import Fault, Trouble, distrusted
from gateway.elements.logic import Contacts
from gateway.elements.point.design import End, PointDesign, Polarity, TwoCoils
from gateway.elements.point.detection import Indication, agreed, detected
from gateway.elements.point.diagnosis import detection_fault, trailing
from gateway.elements.point.evidence import Evidence
from gateway.elements.point.phases import THROWING, Phase
from gateway.elements.point.throw import Failure, Throw
from gateway.times import due, earliest


class Point:
    def __init__(self, design: PointDesign) -> None:
        self.design = design
        self._seen = Evidence(design)
        self._throw = Throw(design)
        self._next: End | None = None  # commanded, and not yet begun
        self._by_hand_ends: int | None = None  # the time that somebody has to throw it
        self._left_open = False  # and that time is over

    @property
    def phase(self) -> Phase:
        return self._throw.phase

    @property
    def target(self) -> End:
        """Where the present throw goes; it has no meaning at rest."""
        return self._throw.target

    @property
    def indication(self) -> Indication:
        return self._seen.indication(at_rest=self._throw.phase is Phase.REST)

    @property
    def suspects(self) -> Suspects:
        # After a restart, a WR with two coils still tells which end a throw was leaving.
        stays = isinstance(self.design.drive, TwoCoils)
        return self._seen.trust.lasting(self._leaving() if stays else None)

    @property
    def inability(self) -> Fault | None:
        """Why the point is unable to move, if it is."""
        return self._hindrance() or (None if self.design.drive else Fault(Trouble.NO_DRIVE))

    @property
    def outputs(self) -> frozenset[str]:
        return self._throw.outputs

    @property
    def sequels(self) -> frozenset[str]:
        return frozenset(relay.coil for relay in self.design.staggered)

    @property
    def faults(self) -> dict[str, Fault]:
        design, seen, failed = self.design, self._seen, self._throw.failed
        faults = {"throw": failed} if failed else {}
        if inability := self._hindrance():
            if inability.kind is Trouble.BOTH_ENDS:  # the contact that was there first is sound
                liars = distrusted(seen.trust.suspects).at_fault
                wrong = tuple(name for name in inability.at_fault if name in liars)
                inability = inability._replace(at_fault=wrong or inability.at_fault)
            faults["ability"] = Fault(Trouble.UNABLE, cause=inability)
        if trailed := trailing(design, seen.contacts):
            faults["trailed"] = trailed
        elif self.phase is Phase.REST and not seen.blind and (design.drive or self._left_open):
            lost = detection_fault(design, seen.contacts, seen.remembered, failed=bool(failed))
            faults |= {"detection": lost} if lost else {}
        if suspects := seen.trust.faulty(self._leaving()):
            faults["trust"] = distrusted(suspects)
        return faults

    @property
    def wake(self) -> int | None:
        return earliest(self._throw.wake, self._by_hand_ends, self._seen.trust.wake)

    def take_failures(self) -> tuple[Failure, ...]:
        failures, self._throw.failures = self._throw.failures, ()
        return failures

    def distrust(self, suspects: Suspects) -> None:
        self._seen.trust.suspects |= suspects

    def move(self, end: End, now: int) -> None:
        if self.phase not in THROWING:
            self._next = end
        elif end is not self.target:
            self._throw.reverse(end, self._seen, now)
        self.tick(now)

    def sense(self, contacts: Contacts, dead_coils: frozenset[str], now: int) -> None:
        self._seen.sense(contacts, dead_coils, now)
        drive = self.design.drive
        if isinstance(drive, Polarity) and drive.coil in dead_coils:
            self._throw.polarity_on = False  # it fell with its device, and must not return with it
        self.tick(now)

    def link_lost(self, now: int) -> None:
        """A throw that has unlocked finishes: a point left in mid-stroke is the greater danger."""
        self._next = None
        if self._yet_to_move():
            self._throw.release(self._seen, now)
        self.tick(now)

    def halt(self, now: int) -> None:
        self._next = None
        if self.phase in THROWING:
            self._throw.release(self._seen, now, halted=True)
        self._throw.owes_failure = False
        self.tick(now)

    def tick(self, now: int) -> None:
        throw, seen = self._throw, self._seen
        seen.tick(now)
        before = None
        while throw.phase is not before:
            before = throw.phase
            if throw.phase in THROWING:
                throw.supervise(seen, now)
            elif self._next is not None:
                self._consider(self._next, now)
                if throw.phase in THROWING and self.design.lock:
                    return  # just begun, from a proven rest: WLR cannot have answered yet
            throw.step(seen, now)
        if self.design.drive is None:
            self._time_the_hand(now)

    def _consider(self, end: End, now: int) -> None:
        """A command may wait for the last throw to release, but never for a fault to clear."""
        seen, control = self._seen, self.design.control
        # WR is asked first, which is quicker and mostly settles it.
        if (not control or detected(control, seen.contacts) is end) and seen.lies_at(end):
            self._next = None
        elif inability := self.inability:
            self._next = None
            self._throw.failures += (Failure(inability, unable=True),)
        elif self.phase is Phase.REST:
            self._next = None
            # A proven position is not given up for one that could not be proven.
            if (distrust := seen.distrust_of(end)) and self.indication.end:
                self._throw.failures += (Failure(distrust),)
            else:
                self._throw.begin(end, seen, now)

    def _time_the_hand(self, now: int) -> None:
        """Lying between the ends is no fault while somebody may be throwing the point."""
        design, contacts = self.design, self._seen.contacts
        end = agreed(design, contacts)
        closed = end and all(detected(x.detection, contacts) for x in design.machines)
        if closed or self._seen.blind:
            self._by_hand_ends, self._left_open = None, False
        elif due(self._by_hand_ends, now):
            self._by_hand_ends, self._left_open = None, True
        elif self._by_hand_ends is None and not self._left_open:
            self._by_hand_ends = now + design.move_timeout

    def _hindrance(self) -> Fault | None:
        return self._seen.hindrance(at_rest=self.phase in (Phase.REST, Phase.POLARISING))

    def _yet_to_move(self) -> bool:
        if isinstance(self.design.drive, Polarity):
            return self.phase is Phase.POLARISING
        if self.phase is Phase.REVERSING and not self.outputs:
            # Turned round before any contactor proved, it has yet to begin.
            return bool(self.design.directions) and not self._throw.has_run
        return self.phase is Phase.UNLOCKING and self._seen.lies_at(self.target.opposite)

    def _leaving(self) -> End | None:
        return self.target.opposite if self.phase in THROWING else None
