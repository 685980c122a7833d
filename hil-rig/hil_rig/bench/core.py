"""What every bench does, whichever harness joins it to the gateway."""

from collections.abc import Callable, Mapping
from typing import Self, TypeVar

from gateway.cabinet.effects import BusWrite, Drive, Send
from gateway.protocols.cab_bus.records import ButtonState
from gateway.protocols.sci import messages as m
from gateway.settings.cabinet import BROKEN_RAIL, CAB_BUS, CabinetSettings, ElementSettings
from gateway.times import MS, SECOND, due, earliest, spoken
from hil_rig.bench.bus import Bus
from hil_rig.bench.field import Field
from hil_rig.bench.harness import BenchError, Closed, Harness, Need, Opened
from hil_rig.bench.network import Network
from hil_rig.bench.rail import Rail
from hil_rig.bench.terms import owner, pick
from hil_rig.peers.interlocking import Interlocking
from hil_rig.plant.apparatus import Apparatus, Model, Wiring
from hil_rig.plant.faults import Fault

M = TypeVar("M", bound=m.Message)
P = TypeVar("P", bound=Model)

SETTLING = 100 * MS


class Bench:
    """Plant, interlockings and bus are served only in `run_for`, `run_until` and `connect`."""

    def __init__(
        self,
        settings: CabinetSettings,
        harness: Harness,
        seed: int,
        wirings: Mapping[str, Wiring],
        interlockings: Mapping[str, Interlocking],
        bounce: int = 0,
    ) -> None:
        """`bounce` is for an exact clock: a stall in mid-bounce would fake a dropped relay."""
        self.settings = settings
        self.log = harness.log
        self.interlockings = interlockings
        self.observers: list[Callable[[], None]] = []
        """Called after each event, so that even a state which no time passes in is seen."""
        for interlocking in self.interlockings.values():
            interlocking.on_telegram = self._observe
        self._field = Field(settings, harness, seed, wirings, self._observe, bounce)
        self.apparatus = self._field.apparatus
        self.trace = self._field.trace
        self.plant = {name: each.model for name, each in self._field.apparatus.items()}
        self._bus = Bus(settings.cab.bus, harness, seed) if settings.cab else None
        self._harness = harness
        self.network = Network(settings, harness, seed)
        for name, interlocking in self.interlockings.items():
            self.network.attach(name, interlocking)
        self.rail = Rail(settings, self.network, harness)
        self.stalled_since: int | None = None
        """None unless the gateway is stalled."""
        self._stall_ends: int | None = None

    def __enter__(self) -> Self:
        try:
            self._field.present()
            self._harness.open()
            self.network.start()
            if self._bus:
                self._bus.start()
        except BaseException:
            self._harness.close()
            raise
        return self

    def __exit__(self, *exception: object) -> None:
        try:
            self._thaw()
            self._harness.stop()
        finally:
            self._harness.close()

    def element(self, name: str) -> ElementSettings:
        return owner(name, self.settings)

    def cannot(self, need: Need) -> str | None:
        """Why this bench cannot do such a step, if it cannot."""
        return self._harness.cannot(need)

    def crash(self) -> str | None:
        """How the gateway ended, if it did so unasked or badly."""
        return self._harness.crash()

    # Time

    @property
    def now(self) -> int:
        return self._harness.now

    @property
    def held_up(self) -> int:
        return self._harness.held_up

    def run_for(self, duration: int, unless: Callable[[], object] = lambda: False) -> None:
        self._run(unless, self.now + duration)

    def run_until(
        self, condition: Callable[[], object], within: int = 30 * SECOND, what: str = ""
    ) -> None:
        """Raises `BenchError`, with the end of the gateway's log, if the time runs out."""
        if not self._run(condition, self.now + within):
            cause = f"waited {spoken(within)} in vain for {what or _place_of(condition)}"
            raise BenchError("\n  ".join([f"{cause}; the log ends:", *list(self.log)[-10:]]))

    def connect(self, within: int = 30 * SECOND) -> None:
        """Run until every element is established and has had time to report its contacts."""
        elements, what = self.settings.elements, "every element to be established"
        self.run_until(lambda: all(map(self.established, elements)), within, what)
        self.run_until(lambda: self.rail.served, within, "every detector to be sent a status")
        self._settle()

    # The gateway's process

    @property
    def running(self) -> bool:
        """Whether the gateway's process is there. It may be stalled, or on its way to a stop."""
        return self._harness.running

    def stall(self, duration: int) -> None:
        """Freeze the gateway as SIGSTOP does, while all else goes on. Stalls may overlap."""
        if not self.running:
            raise ValueError("the daemon is not running")
        if self.stalled_since is None:
            self._harness.freeze()
            self.stalled_since = self.now
            self._observe()
        self._stall_ends = max(self._stall_ends or 0, self.now + duration)

    def stop(self) -> None:
        """Stop the gateway as SIGTERM does, after ending any stall. All else runs on."""
        self._thaw()
        self._harness.stop()
        self._step(self.now)

    def kill(self) -> None:
        """End the gateway as SIGKILL does."""
        self._harness.kill()
        self.stalled_since = self._stall_ends = None
        self._step(self.now)

    def restart(self) -> None:
        """Start the gateway again, after `stop` or `kill`."""
        self._harness.open()

    def clear(self, block: int) -> str | None:
        """As `fieldgate clear`. Returns why the block was not cleared, or None if it was."""
        if self.settings.rail is None:
            raise ValueError(f"{self.settings.name} has no {BROKEN_RAIL}")
        if self.stalled_since is not None:
            return "the daemon is stalled, and was not asked"
        return self._harness.clear(block)

    # The interlocking

    def interlocking(self, element: str) -> Interlocking:
        return self.interlockings[self.element(element).link]

    def established(self, element: str) -> bool:
        return self.interlocking(element).established(element)

    def command(self, element: str, message: m.Message) -> None:
        self.interlocking(element).command(element, message, self.now)
        self.network.transmit()

    def release_for_maintenance(self, element: str) -> None:
        if not self.established(element):
            raise ValueError(f"cannot release {element}: its PDI connection is not established")
        self.interlocking(element).release_for_maintenance(element, self.now)
        self.network.transmit()

    def latest(self, element: str, kind: type[M]) -> M | None:
        """The last such report, or None while the element is not established."""
        interlocking = self.interlocking(element)
        return interlocking.latest(element, kind) if self.established(element) else None

    # The plant

    @property
    def fed(self) -> bool:
        return self._field.fed

    def model(self, element: str, kind: type[P]) -> P:
        model = self._terminals(element).model
        assert isinstance(model, kind)
        return model

    def operate(self, element: str, part: str, on: bool) -> None:
        self._field.pass_on(self._terminals(element).operate(part, on, self.now))

    def coils(self, element: str) -> set[str]:
        """The outputs that are on."""
        return {name for name, on in self._terminals(element).coils.items() if on}

    def contacts(self, element: str) -> set[str]:
        """The inputs that are made."""
        return {name for name, on in self._terminals(element).contacts.items() if on}

    # The cab bus

    @property
    def bus(self) -> Bus:
        if self._bus is None:
            raise ValueError(f"{self.settings.name} has no {CAB_BUS}")
        return self._bus

    def press(self, button: str, *, down: bool = True) -> None:
        """Hold or let go a button: the cabinet's own if it is an MMI, or else on both MMIs."""
        cab = self.settings.cab
        if cab and not cab.bus.role.is_atp:
            self._field.sense([(pick("button", button, cab.buttons), down)])
        else:
            for mmi in self.bus.players.values():
                mmi.tell(ButtonState(button, down))

    # Faults

    def inject(self, element: str, fault: Fault) -> None:
        self._field.pass_on(self._terminals(element).inject(fault, self.now))

    def repair(self, element: str, fault: Fault) -> None:
        self._field.pass_on(self._terminals(element).repair(fault, self.now))

    def force(self, element: str, contact: str, made: bool | None) -> None:
        """Hold an input at a level, whatever the plant does. None gives it back to the plant."""
        terminals = self._terminals(element)
        pick("contact", contact, terminals.contacts)
        self._field.pass_on(terminals.force(contact, made, self.now))

    def unplug(self, device: str) -> None:
        """Take away an I/O device or, as "cab_bus", the RS-485 adapter."""
        if device == CAB_BUS:
            self.bus.unplug()
        else:
            self._harness.unplug(pick("device", device, self.settings.devices).name)

    def replug(self, device: str) -> None:
        if device == CAB_BUS:
            self.bus.replug()
        else:
            self._harness.replug(pick("device", device, self.settings.devices).name)

    def _thaw(self) -> None:
        if self.stalled_since is not None:
            self.stalled_since = self._stall_ends = None
            self._observe()
            self._harness.thaw()

    def _settle(self) -> None:
        debounces = (each.debounce for each in self.settings.elements.values())
        self.run_for(max(debounces, default=0) + SETTLING)

    def _terminals(self, name: str) -> Apparatus:
        return self._field.apparatus[self.element(name).name]

    def _run(self, condition: Callable[[], object], deadline: int) -> bool:
        self._observe()  # what was done since the last step, at its own time
        while not condition():
            if self.now >= deadline:
                return False
            self._step(deadline)
        return True

    def _step(self, deadline: int) -> None:
        self.network.transmit()
        bus = self._bus.wake if self._bus else None
        wake = earliest(self._field.wake, bus, self.network.wake, self._stall_ends)
        heard = self._harness.wait(deadline if wake is None else min(wake, deadline))
        now = self.now
        for event in heard:
            match event:
                case BusWrite(data):
                    self.bus.written(data, now)
                case Send() | Opened() | Closed():
                    self.network.hear(event)
        self._field.advance([event for event in heard if isinstance(event, Drive)], now)
        if self._bus:
            self._bus.advance(now)
        self.network.advance()
        if due(self._stall_ends, now):
            self._thaw()
        self._observe()

    def _observe(self) -> None:
        for observer in self.observers:
            observer()


def _place_of(condition: Callable[[], object]) -> str:
    code = getattr(condition, "__code__", None)
    return f"the condition at {code.co_filename}:{code.co_firstlineno}" if code else repr(condition)
