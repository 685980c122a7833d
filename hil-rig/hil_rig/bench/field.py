"""The plant of a whole cabinet, wired to the gateway's outputs and inputs."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping

from gateway.cabinet.effects import Drive
from gateway.settings.cabinet import CabinetSettings, Channel
from gateway.times import earliest
from hil_rig.bench.harness import Harness
from hil_rig.plant.apparatus import Apparatus, Edge, Wiring
from hil_rig.plant.relays import WatchdogRelay

MAX_TRACE = 100_000


class Field:
    def __init__(
        self,
        settings: CabinetSettings,
        harness: Harness,
        seed: int,
        wirings: Mapping[str, Wiring],
        changed: Callable[[], None],
        bounce: int,
    ) -> None:
        self.apparatus = {name: Apparatus(name, x, seed, bounce) for name, x in wirings.items()}
        self.trace: deque[Edge] = deque(maxlen=MAX_TRACE)
        self._settings = settings
        self._harness = harness
        self._changed = changed
        self._coils = {
            channel: (self.apparatus[element.name], coil)
            for element in settings.elements.values()
            for coil, channel in element.outputs.items()
        }
        self._driven: dict[Channel, bool] = {}
        dead_man = settings.dead_man
        self._dead_man = dead_man.output if dead_man else None
        self._watchdog = WatchdogRelay(dead_man.period * 5 // 2) if dead_man else None

    @property
    def fed(self) -> bool:
        """Whether the coils have their supply, which a dead-man's relay may cut."""
        return self._watchdog is None or self._watchdog.up

    @property
    def wake(self) -> int | None:
        return earliest(*(x.wake for x in (*self.apparatus.values(), self._watchdog) if x))

    def present(self) -> None:
        """Give every input its first level. An MMI's buttons start released."""
        for device in self._settings.devices:
            self._harness.sense(device, {})
        for name, apparatus in self.apparatus.items():
            inputs = self._settings.elements[name].inputs
            self.sense((inputs[contact], made) for contact, made in apparatus.contacts.items())
        if cab := self._settings.cab:
            self.sense((channel, False) for channel in cab.buttons.values())

    def advance(self, drives: Iterable[Drive], now: int) -> None:
        edges = []
        for each in self.apparatus.values():
            while each.wake is not None and each.wake <= now:
                edges += each.advance(each.wake)
                self._changed()
        was_fed = self.fed
        if self._watchdog:
            self._watchdog.advance(now)
        for drive in drives:
            if self._watchdog and drive.channel == self._dead_man:
                self._watchdog.drive(drive.on, now)
            else:
                self._driven[drive.channel] = drive.on
                edges += self._energise(drive.channel, now)
        if self.fed is not was_fed:
            edges += (edge for channel in self._driven for edge in self._energise(channel, now))
        self.pass_on(sorted(edges, key=lambda edge: edge.time))

    def _energise(self, channel: Channel, now: int) -> list[Edge]:
        apparatus, coil = self._coils[channel]
        edges = apparatus.drive(coil, self._driven[channel] and self.fed, now)
        self._changed()
        return edges

    def pass_on(self, edges: list[Edge]) -> None:
        self.trace.extend(edges)
        self.sense(
            (self._settings.elements[edge.element].inputs[edge.name], edge.on)
            for edge in edges
            if edge.kind == "contact"
        )

    def sense(self, levels: Iterable[tuple[Channel, bool]]) -> None:
        """Only each line's last level is sent: a bounce replayed late would look like a fault."""
        devices: dict[str, dict[str, bool]] = {}
        for channel, made in levels:
            # An input that is a button on the cab bus follows the driver's hand, not the plant.
            if channel.device in self._settings.devices:
                devices.setdefault(channel.device, {})[channel.line] = made
        for device, lines in devices.items():
            self._harness.sense(device, lines)
