"""A point's false detections: those that a gateway could know of, and those that it could not."""

from math import inf

from gateway.elements.point.design import End, Machine, PointDesign, Polarity
from hil_rig.kinds.point.plant import Point
from hil_rig.plant.faults import OpenContact, ShortedContact
from hil_rig.safety.judge.ledger import MARGIN
from hil_rig.safety.judge.watch import Watch, conducts
from hil_rig.safety.limits import Limit

_ENDS = tuple(End)  # an enum is slow to go through, and this is done at every edge


class Lies:
    """Which false detections the terminals have given away, so that no limit excuses them."""

    def __init__(self, watch: Watch[PointDesign, Point]) -> None:
        self._watch, self._design, self._plant = watch, watch.design, watch.plant
        self._caught: set[tuple[str, End]] = set()
        self._hidden: set[tuple[str, End]] = set()  # made ever since the machine lay there
        self._early: set[tuple[str, End]] = set()  # made sooner than min_travel
        self._first: set[tuple[str, End]] = set()  # at rest, it has been proving the position
        self._proofs: dict[tuple[str, End], float] = {}  # when each will have been given away
        self._left: dict[str, tuple[End, float]] = {}  # where each lay as it set off, and when
        self._towards: dict[str, End | None] = {}
        # A throw by polarity begins with that output, before any relay of the motor is fed.
        self._lead = self._design.changeover * isinstance(self._design.drive, Polarity)

    def excuse(self, machine: Machine, end: End) -> tuple[int, Limit | None, float]:
        """The grace, limit and bound of a report that has the machine at an end where it is not."""
        watch, key = self._watch, (machine.name, end)
        made = watch.made(machine.detection.of(end))
        stuck = sum(isinstance(each, OpenContact | ShortedContact) for each in watch.faults)
        if not made or key in self._caught or stuck != 1:
            # If only a back contact breaks the proof, that has to make, which takes its debounce.
            levels = watch.apparatus.contacts
            slow = conducts(machine.detection.of(end), lambda name, up: levels[name] or not up)
            return watch.make_time if slow else watch.break_time, None, inf
        limit = Limit.HIDDEN_SHORT if key in self._hidden else Limit.EARLY_ARRIVAL
        return watch.break_time, limit, self._proofs.get(key, inf) - watch.clock.worked + MARGIN

    def overlook(self) -> None:
        """What happens in a stall, or while it is blind, comes to the gateway without its time."""
        self._early.clear()
        self._left.clear()

    def follow(self, thrown: End | None, *, turned: bool) -> None:
        """In a throw that has been `turned` round, a machine may have had a start already."""
        watch, clock = self._watch, self._watch.clock
        self._caught |= {key for key, at in self._proofs.items() if at < clock.worked}
        if not watch.able:
            self.overlook()
        proofs, standing = {}, set()
        for machine in self._design.machines:
            made = [end for end in _ENDS if watch.made(machine.detection.of(end))]
            lies = self._plant.machines[machine.name].position
            towards, before = self._drive_of(machine, thrown), self._towards.get(machine.name)
            self._towards[machine.name] = towards
            if towards is None or before not in (None, towards):
                self._left.pop(machine.name, None)
            elif before is None and [lies.value] == [end.value for end in made]:
                self._left[machine.name] = made[0], -inf if turned else clock.now - self._lead
            for end in made:
                standing.add(key := (machine.name, end))
                self._spare_the_first(key, alone=len(made) == 1, at_rest=thrown is None)
                if lies.value == end.value:
                    self._hidden.add(key)
                elif watch.able and (after := self._given_away(machine, end, made, towards)):
                    proofs[key] = min(self._proofs.get(key, inf), clock.worked + after)
        self._proofs = proofs
        for known in self._caught, self._hidden, self._early, self._first:
            known &= standing

    def _spare_the_first(self, key: tuple[str, End], *, alone: bool, at_rest: bool) -> None:
        """If the other end comes and goes, that reads as a passing short of the other contact."""
        if not (at_rest and self._design.drive and self._plant.set_for.value == key[1].value):
            self._first.discard(key)
        elif alone and key in self._first:
            self._caught.discard(key)
        elif alone and key not in self._caught and key not in self._early:
            self._first.add(key)

    def _drive_of(self, machine: Machine, thrown: End | None) -> End | None:
        """Under a stagger, a machine's throw begins with its own contactor."""
        own = machine.contactor if self._design.stagger else None
        return thrown if own is None or self._watch.apparatus.coils[own.coil] else None

    def _given_away(self, machine: Machine, end: End, made: list[End], towards: End | None) -> int:
        """How soon a false detection shows itself if nothing changes, or 0 if it does not."""
        watch = self._watch
        if len(made) > 1 or (machine.name, end) in self._early:
            return watch.make_time
        if (left := self._left.get(machine.name)) is None:
            return 0
        if left[0] is end:
            return self._design.prove_time + watch.make_time if towards is not end else 0
        if watch.clock.now + watch.make_time >= left[1] + self._design.min_travel:
            return 0
        self._early.add((machine.name, end))
        return watch.make_time
