"""Track sections. Only a track relay that is proven up makes one vacant."""

from enum import Enum

from gateway.elements.distrust import Suspects
from gateway.elements.fault import Fault, Trouble
from gateway.elements.input_channel import InputChannel
from gateway.elements.logic import Contacts
from gateway.elements.pairing import InputDesign, Pairing
from gateway.elements.track.design import SectionDesign, TrainDetectionDesign
from gateway.times import earliest


class Occupancy(Enum):
    VACANT = "vacant"
    OCCUPIED = "occupied"
    DISTURBED = "disturbed"


class TrackSection:
    def __init__(self, design: SectionDesign, switching_period: int) -> None:
        self.design = design
        self.held: str | None = None
        """Why the section is held disturbed, if it is."""
        self.powered: bool | None = None
        """None if the supply is not monitored, or its contact cannot be read."""
        self._relay: InputChannel | None = None
        if design.front:
            contacts = tuple(filter(None, (design.front, design.back)))
            pairing = Pairing.ANTIVALENT if design.back else Pairing.SINGLE
            wired = InputDesign(design.name, contacts, pairing)
            self._relay = InputChannel(wired, switching_period)

    @property
    def suspects(self) -> Suspects:
        return self._relay.suspects if self._relay else frozenset()

    @property
    def relay_up(self) -> bool:
        """Whether the relay alone proves the section vacant, whatever the hold."""
        # Not the channel's value, which would stand while the contacts change over.
        return self._relay is not None and self._relay.seen is True and not self._relay.stuck_on

    @property
    def occupancy(self) -> Occupancy:
        if self.held is not None or (self._relay and self._relay.value is None):
            return Occupancy.DISTURBED
        return Occupancy.VACANT if self.relay_up else Occupancy.OCCUPIED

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
        return faults

    @property
    def wake(self) -> int | None:
        return self._relay.wake if self._relay else None

    def distrust(self, suspects: Suspects) -> None:
        if self._relay:
            self._relay.distrust(suspects)

    def hold(self, cause: str | None, now: int) -> None:
        """Keep the section disturbed or, with None, leave it to its relay again."""
        self.held = cause
        self.tick(now)

    def sense(self, contacts: Contacts, now: int) -> None:
        if self._relay:
            self._relay.sense(contacts, now)
        if self.design.power:
            self.powered = contacts[self.design.power]

    def tick(self, now: int) -> None:
        if self._relay:
            self._relay.tick(now)


class TrainDetection:
    """The sections that share one connection to the interlocking. It has no outputs."""

    outputs: frozenset[str] = frozenset()

    def __init__(self, design: TrainDetectionDesign) -> None:
        self.design = design
        self.sections = {
            each.name: TrackSection(each, design.switching_period) for each in design.sections
        }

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
            section.sense(contacts, now)

    def tick(self, now: int) -> None:
        for section in self.sections.values():
            section.tick(now)

    def link_lost(self, now: int) -> None:
        """Detection goes on, and is reported at the next start-up."""

    def halt(self, now: int) -> None:
        """There is nothing to switch off."""
