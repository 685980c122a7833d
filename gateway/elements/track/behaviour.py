"""Track sections. Only a track relay that is proven up makes one vacant."""

from enum import Enum

from gateway.elements.distrust import Suspects
from gateway.elements.fault import Fault, Trouble
from gateway.elements.input_channel import InputChannel
from gateway.elements.logic import Contacts
from gateway.elements.pairing import InputDesign, Pairing
from gateway.elements.track.design import SectionDesign, TrainDetectionDesign
from gateway.elements.track.reset import ResetRelay
from gateway.times import earliest


class Occupancy(Enum):
    VACANT = "vacant"
    OCCUPIED = "occupied"
    DISTURBED = "disturbed"


class Refusal(Enum):
    """Why a section is not reset, as the log gives it."""

    NO_RELAY = "it has no reset relay"
    HELD = "it is held disturbed"
    IO_LOST = "an input cannot be read, or the reset relay cannot be driven"
    UNTRUSTED = "the contacts of its track relay are not trusted"
    STUCK_UP = "the reset relay is not proven down"
    UNDER_WAY = "a reset is under way"
    VACANT = "it is vacant"
    NOT_ALLOWED = "no input says that the evaluator allows it"


class TrackSection:
    def __init__(self, design: SectionDesign, times: TrainDetectionDesign) -> None:
        self.design = design
        front, reset = design.front, design.reset
        self.reset = ResetRelay(reset, front, times) if front and reset else None
        self.cleared = False
        """A vacancy has followed a reset. Whoever tells of it sets this back."""
        self._unread = True
        self._was_vacant = False  # ever since the reset began
        self.held: str | None = None
        """Why the section is held disturbed, if it is."""
        self.powered: bool | None = None
        """None if the supply is not monitored, or its contact cannot be read."""
        self._relay: InputChannel | None = None
        if design.front:
            contacts = tuple(filter(None, (design.front, design.back)))
            pairing = Pairing.ANTIVALENT if design.back else Pairing.SINGLE
            wired = InputDesign(design.name, contacts, pairing)
            self._relay = InputChannel(wired, times.switching_period)

    @property
    def suspects(self) -> Suspects:
        return frozenset(x for part in (self._relay, self.reset) if part for x in part.suspects)

    @property
    def relay_up(self) -> bool:
        """Whether the relay alone proves the section vacant, whatever the hold."""
        if self.reset and self.reset.in_doubt:
            return False
        # Not the channel's value, which would stand while the contacts change over.
        return self._relay is not None and self._relay.seen is True and not self._relay.stuck_on

    @property
    def occupancy(self) -> Occupancy:
        if self.held is not None or (self._relay and self._relay.value is None):
            return Occupancy.DISTURBED
        if self.reset and self.reset.in_doubt:
            return Occupancy.DISTURBED
        return Occupancy.VACANT if self.relay_up else Occupancy.OCCUPIED

    @property
    def resettable(self) -> bool:
        """Whether a conditional reset is allowed. One under way makes no difference to that."""
        return self._refusal(conditional=True) is None

    @property
    def faults(self) -> dict[str, Fault]:
        faults, name = {}, self.design.name
        if self.held is not None:
            faults[f"{name} hold"] = Fault(Trouble.HELD_DISTURBED, (name,), cause=self.held)
        if self._relay and (fault := self._relay.fault):
            kind = Trouble.DISTURBED if self._relay.value is None else Trouble.DOUBTED
            faults[f"{name} relay"] = Fault(kind, (name,), cause=fault)
        if (power := self.design.power) and not self.powered:
            seen = ((power, self.powered),)
            faults[f"{name} power"] = Fault(Trouble.NO_SUPPLY, (name,), seen, (power,))
        if self.reset and (fault := self.reset.fault):
            kind = Trouble.DISTURBED if self.reset.in_doubt else Trouble.RESET
            faults[f"{name} reset"] = Fault(kind, (name,), cause=fault)
        return faults

    @property
    def wake(self) -> int | None:
        wake = self._relay.wake if self._relay else None
        return earliest(wake, self.reset.wake) if self.reset else wake

    def distrust(self, suspects: Suspects) -> None:
        if self._relay:
            self._relay.distrust(suspects)
        if self.reset:
            self.reset.distrust(suspects)

    def force_clear(self, now: int, *, conditional: bool) -> Refusal | None:
        """Pulse the reset relay now, or say why not. Nothing is kept for later."""
        if refusal := self._refusal(conditional=conditional):
            return refusal
        assert self.reset
        if self.reset.busy:
            return Refusal.UNDER_WAY
        self.reset.pulse(now)
        self._was_vacant = self.occupancy is Occupancy.VACANT
        return None

    def hold(self, cause: str | None, now: int) -> None:
        """Keep the section disturbed or, with None, leave it to its relay again."""
        self.held = cause
        self.tick(now)

    def sense(self, contacts: Contacts, dead_coils: frozenset[str], now: int) -> None:
        if self._relay:
            self._relay.sense(contacts, now)
        if self.design.power:
            self.powered = contacts[self.design.power]
        if self.reset:
            self._unread = any(contacts[name] is None for name in self.design.inputs)
            self.reset.sense(contacts, dead_coils, now)
            self._follow(self.reset, now)

    def tick(self, now: int) -> None:
        if self._relay:
            self._relay.tick(now)
        if self.reset:
            self.reset.tick(now)
            self._follow(self.reset, now)

    def _follow(self, reset: ResetRelay, now: int) -> None:
        if self._bar(reset):
            reset.abandon(now)
        vacant = self.occupancy is Occupancy.VACANT
        self._was_vacant &= vacant and reset.busy
        self.cleared &= vacant
        # A vacancy that stood before the reset is its answer only once the reset is over.
        if vacant and reset.unanswered and not self._was_vacant:
            self.cleared, reset.unanswered = True, False

    def _bar(self, reset: ResetRelay) -> Refusal | None:
        """What forbids any reset, and ends one that is under way."""
        assert self._relay
        if self.held is not None:
            return Refusal.HELD
        if reset.io_fault or self._unread:
            return Refusal.IO_LOST
        if self._relay.value is None:
            return Refusal.UNTRUSTED
        return Refusal.STUCK_UP if reset.stuck_up else None

    def _refusal(self, *, conditional: bool) -> Refusal | None:
        if self.reset is None:
            return Refusal.NO_RELAY
        if (bar := self._bar(self.reset)) or not conditional:
            return bar
        if self.occupancy is Occupancy.VACANT:
            return Refusal.VACANT
        return None if self.reset.allowed else Refusal.NOT_ALLOWED


class TrainDetection:
    """The sections that share one connection to the interlocking."""

    def __init__(self, design: TrainDetectionDesign) -> None:
        self.design = design
        self.sections = {each.name: TrackSection(each, design) for each in design.sections}
        self._resets = [each.reset for each in self.sections.values() if each.reset]

    @property
    def outputs(self) -> frozenset[str]:
        return frozenset(each.design.coil for each in self._resets if each.fed)

    @property
    def faults(self) -> dict[str, Fault]:
        return {kind: x for each in self.sections.values() for kind, x in each.faults.items()}

    @property
    def wake(self) -> int | None:
        return earliest(*(section.wake for section in self.sections.values()))

    @property
    def suspects(self) -> Suspects:
        return frozenset(x for section in self.sections.values() for x in section.suspects)

    def distrust(self, suspects: Suspects) -> None:
        for section in self.sections.values():
            section.distrust(suspects)

    def sense(self, contacts: Contacts, dead_coils: frozenset[str], now: int) -> None:
        for section in self.sections.values():
            section.sense(contacts, dead_coils, now)

    def tick(self, now: int) -> None:
        for section in self.sections.values():
            section.tick(now)

    def allow_until(self, time: int) -> None:
        for reset in self._resets:
            reset.allow_until(time)

    def link_lost(self, now: int) -> None:
        """A reset ends. Detection goes on, and is reported at the next start-up."""
        for reset in self._resets:
            reset.abandon(now)

    def halt(self, now: int) -> None:
        self.link_lost(now)
