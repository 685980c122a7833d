"""One output of generic I/O: its coils, its flashing, and the contacts that monitor it."""

from enum import Enum

from gateway.elements.fault import Fault, Trouble, io_fault, metered
from gateway.elements.generic_io.design import OutputDesign
from gateway.elements.logic import Contacts
from gateway.times import due, earliest


class Demand(Enum):
    OFF = "off"
    ON = "on"
    FLASHING = "flashing"


class OutputChannel:
    def __init__(self, design: OutputDesign, prove_time: int) -> None:
        self.design = design
        self.commanded: Demand | None = None
        """None while no command stands. Every coil is then off, even of an antivalent pair."""
        self.disturbed = bool(design.coils)
        self._prove_time = prove_time
        self._contacts: Contacts = dict.fromkeys(design.monitors)
        self._io_fault = io_fault(self._contacts, design.coils)
        self._on = False
        self._flips_at: int | None = None
        self._proves_by: int | None = None  # until then the relays may be on their way
        self._finding: Fault | None = None  # of the monitors
        self._unproven: tuple[str, ...] = ()  # those that must make before it is withdrawn

    @property
    def coils(self) -> tuple[str, ...]:
        """Those that should be energised now."""
        if self.commanded is None or not self.design.coils:
            return ()
        levels = self.design.pairing.levels(self._on)
        return tuple(coil for coil, on in zip(self.design.coils, levels, strict=True) if on)

    @property
    def fault(self) -> Fault | None:
        """It can outlast the disturbance: a relay that is left off cannot show that it picks."""
        return self._io_fault or self._finding

    @property
    def wake(self) -> int | None:
        return earliest(self._flips_at, self._proves_by)

    def command(self, demand: Demand, now: int) -> None:
        if self.disturbed or demand is self.commanded:
            return
        if demand is not Demand.FLASHING or self.design.flash:
            self.commanded = demand
            self._switch(demand is not Demand.OFF, now)

    def release(self, now: int) -> None:
        """Forget the command."""
        if self.commanded is not None:
            self.commanded = None
            self._switch(False, now)

    def sense(self, contacts: Contacts, dead_coils: frozenset[str], now: int) -> None:
        self._contacts = {name: contacts[name] for name in self.design.monitors}
        self._io_fault = io_fault(self._contacts, dead_coils.intersection(self.design.coils))
        self.tick(now)

    def tick(self, now: int) -> None:
        if due(self._proves_by, now):
            self._proves_by = None
        if self._io_fault:
            self.disturbed = True
            self.release(now)
        elif self._proves_by is None:
            self._monitor(now)
        if due(self._flips_at, now):
            self._switch(not self._on, now)

    def _monitor(self, now: int) -> None:
        contrary = self._contrary()
        self.disturbed = bool(contrary)
        if contrary:
            seen = metered(self._contacts, *contrary)
            self._finding = Fault(Trouble.NOT_FOLLOWING, (), seen, contrary)
            self._unproven = tuple(name for name in contrary if not self._contacts[name])
            self.release(now)
        elif all(self._contacts[name] for name in self._unproven):
            self._finding, self._unproven = None, ()

    def _contrary(self) -> tuple[str, ...]:
        """The monitors that do not agree with their coils."""
        fed = self.coils
        pairs = zip(self.design.coils, self.design.monitors, strict=False)
        return tuple(name for coil, name in pairs if self._contacts[name] is not (coil in fed))

    def _switch(self, on: bool, now: int) -> None:
        self._on, self._flips_at = on, None
        if self.commanded is Demand.FLASHING and (flash := self.design.flash):
            self._flips_at = now + (flash.on if on else flash.off)
        if self.design.monitors:
            # A flash shorter than `prove_time` is judged as it ends, or it would never be.
            self._proves_by = earliest(now + self._prove_time, self._flips_at)
