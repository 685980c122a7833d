"""One input of generic I/O: from one or two contacts to on, off or disturbed."""

from gateway.elements.distrust import Suspect, Suspects, as_they_stand, still_suspect
from gateway.elements.fault import Fault, Trouble, distrusted, io_fault, metered
from gateway.elements.logic import Contacts
from gateway.elements.pairing import InputDesign
from gateway.times import due


class InputChannel:
    def __init__(self, design: InputDesign, switching_period: int) -> None:
        self.design = design
        self._value: bool | None = None
        self.suspects: Suspects = frozenset()
        """The wires of a pair that formed no value, until each has been seen to change."""
        self._switching_period = switching_period
        self._contacts: Contacts = dict.fromkeys(design.contacts)
        self._counts_at: int | None = None  # when the other value will have held long enough
        self._doubt_ends: int | None = None  # when a wrong pair is no longer a changeover

    @property
    def stuck_on(self) -> bool:
        """A wire that is made for on was made against its partner, and has not opened since."""
        wires = zip(self.design.contacts, self.design.pairing.levels(True), strict=True)
        return any(made and Suspect(name, True) in self.suspects for name, made in wires)

    @property
    def value(self) -> bool | None:
        """None while the channel is disturbed."""
        return None if self._value and self.suspects and self.stuck_on else self._value

    @property
    def fault(self) -> Fault | None:
        if self._value is not None:
            return distrusted(self.suspects) if self.suspects else None
        wires, pairing = self.design.contacts, self.design.pairing.value
        seen = metered(self._contacts, *wires)
        unpaired = Fault(Trouble.UNPAIRED, (), seen, wires, state=pairing)
        return io_fault(self._contacts, ()) or unpaired

    @property
    def wake(self) -> int | None:
        return self._doubt_ends if self.seen is None else self._counts_at

    @property
    def seen(self) -> bool | None:
        """What the contacts say at this moment, if they can be read and agree."""
        levels = tuple(self._contacts.values())
        return next((on for on in (False, True) if levels == self.design.pairing.levels(on)), None)

    def distrust(self, suspects: Suspects) -> None:
        self.suspects |= {each for each in suspects if each.circuit in self.design.contacts}

    def sense(self, contacts: Contacts, now: int) -> None:
        self._contacts = {name: contacts[name] for name in self.design.contacts}
        self.suspects = still_suspect(self.suspects, self._contacts)
        self.tick(now)

    def tick(self, now: int) -> None:
        seen = self.seen
        if None in self._contacts.values() or (seen is not None and self._value in (None, seen)):
            self._count(seen)
        elif seen is None:
            self._doubt(now)
        else:
            if self._counts_at is None:
                self._counts_at = now + (self.design.on_delay if seen else self.design.off_delay)
            if due(self._counts_at, now):
                self._count(seen)

    def _doubt(self, now: int) -> None:
        # Only a value that counts ends the doubt, or chatter could keep a stale one for ever.
        self._counts_at = None
        pair = as_they_stand(self.design.contacts, self._contacts)
        if self._doubt_ends is None and (self._value is not None or not pair <= self.suspects):
            self._doubt_ends = now + self._switching_period
        if due(self._doubt_ends, now):
            self.suspects |= pair
            self._count(None)

    def _count(self, value: bool | None) -> None:
        self._value, self._counts_at, self._doubt_ends = value, None, None
