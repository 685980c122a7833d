"""All that a point knows of itself: its contacts, which of them it believes, and its last end."""

from gateway.elements.fault import Fault, Trouble, disobeyed, io_fault
from gateway.elements.logic import Contacts, Relay, made
from gateway.elements.point import detection, diagnosis
from gateway.elements.point.design import Detection, End, PointDesign
from gateway.elements.point.detection import Indication
from gateway.elements.point.trust import Trust


class Evidence:
    def __init__(self, design: PointDesign) -> None:
        self._design = design
        self.contacts: Contacts = dict.fromkeys(design.inputs)
        self.blind = True
        """It cannot see, or cannot act."""
        self._dead_coils: frozenset[str] = frozenset()
        self.trust = Trust(design)
        self.remembered: End | None = None
        """Direction contactors do not stay put, so this stands in for the position of WR."""

    @property
    def io_fault(self) -> Fault | None:
        return io_fault(self.contacts, self._dead_coils) if self.blind else None

    def sense(self, contacts: Contacts, dead_coils: frozenset[str], now: int) -> None:
        was_blind = self.blind
        self.contacts, self._dead_coils = contacts, dead_coils
        self.blind = None in contacts.values() or bool(dead_coils)
        if self._design.directions:
            self.remembered = detection.fed_towards(self._design, contacts) or self.remembered
        self.trust.sense(contacts, self.remembered, now, was_blind=was_blind)

    def tick(self, now: int) -> None:
        self.trust.tick(now)
        if self.remembered is None and self._design.directions:
            self.remembered = self.indication(at_rest=False).end

    def indication(self, *, at_rest: bool) -> Indication:
        return detection.indicate(
            self._design, self.contacts, self.trust.suspects, self.remembered, at_rest=at_rest
        )

    def lies_at(self, end: End) -> bool:
        return self.indication(at_rest=False).end is end

    def has_reached(self, end: End) -> bool:
        """The same, whatever a trailing contact says: the motors have nothing left to do."""
        lie = detection.lie(self._design, self.contacts, self.trust.suspects, self.remembered)
        return lie.end is end

    def proves(self, part: Detection, end: End) -> bool:
        return detection.proves(self._design, part, end, self.contacts, self.trust.suspects)

    def are_up(self, relays: tuple[Relay, ...]) -> bool:
        return detection.are_up(relays, self.contacts)

    def are_down(self, relays: tuple[Relay, ...]) -> bool:
        return detection.are_down(self._design, relays, self.contacts)

    def hindrance(self, *, at_rest: bool) -> Fault | None:
        """The fault that leaves the point unable to move, if there is one."""
        design, contacts = self._design, self.contacts
        if self.blind:
            return self.io_fault
        if design.able is not None and not made(design.able, contacts):
            return disobeyed(Trouble.NOT_ENABLED, "able", contacts, design.able, up=True)
        if at_rest and not self.are_down(design.relays):
            return diagnosis.of_relays(
                Trouble.UP_AT_REST, design, contacts, design.relays, up=False
            )
        return diagnosis.contradiction(design, contacts)

    def distrust_of(self, end: End) -> Fault | None:
        """Why an end could not be proven even if the point lay there."""
        return diagnosis.distrust_of(self._design, end, self.trust.suspects)
