"""A signal's luminosity. With its one output off, a signal burns at its default level."""

from gateway.elements.fault import Fault, Trouble, disobeyed
from gateway.elements.logic import Contacts
from gateway.elements.signal.design import Luminosity, SignalDesign
from gateway.times import due


class Dimming:
    def __init__(self, design: SignalDesign) -> None:
        self._design = design
        self._on = False
        self._proven_on = False
        self.fault: Fault | None = None
        self.wake: int | None = None

    @property
    def outputs(self) -> tuple[str, ...]:
        return (self._design.dimmer.coil,) if self._design.dimmer and self._on else ()

    @property
    def level(self) -> Luminosity:
        """What the relay's contact proves; without a contact, what is driven."""
        default = self._design.luminosity
        return next(level for level in Luminosity if (level is not default) == self._proven_on)

    def select(self, level: Luminosity, now: int) -> None:
        on = self._design.dimmer is not None and level is not self._design.luminosity
        if on is not self._on:
            self._on = on
            self.wake = now + self._design.prove_time

    def supervise(self, contacts: Contacts, now: int) -> None:
        dimmer = self._design.dimmer
        if dimmer is None or dimmer.proof is None or contacts[dimmer.proof] is None:
            self._proven_on, self.wake = self._on, None
            return
        self._proven_on = bool(contacts[dimmer.proof])
        if self._proven_on is self._on:
            # Only a relay that has followed its coil is shown to be sound again.
            if self.wake is not None:
                self.fault = None
            self.wake = None
        elif self.wake is None or due(self.wake, now):
            kind = Trouble.NOT_PICKED if self._on else Trouble.NOT_DROPPED
            part, time = f"{dimmer.coil} relay", self._design.prove_time
            self.fault = disobeyed(kind, part, contacts, dimmer.proof, up=self._on, time=time)
            self._on, self.wake = False, None
