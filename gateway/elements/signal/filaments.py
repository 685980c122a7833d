"""Which lamps burn on their reserve filaments. No output or report depends on that."""

from collections.abc import Collection

from gateway.elements.fault import Fault, Trouble, disobeyed
from gateway.elements.logic import Contacts, made
from gateway.elements.signal.design import Lamp, SignalDesign
from gateway.times import due, earliest


class Filaments:
    def __init__(self, design: SignalDesign) -> None:
        self._design = design
        self.on_reserve: dict[str, Fault] = {}
        """By lamp, until it is next seen lit on its main filament."""
        self._doubted: dict[str, tuple[int, Fault]] = {}  # each with the time at which it counts
        self._in_flash: tuple[Lamp, ...] = ()

    @property
    def faults(self) -> dict[str, Fault]:
        return {f"{name} filament": fault for name, fault in self.on_reserve.items()}

    @property
    def wake(self) -> int | None:
        return earliest(*(ends for ends, _ in self._doubted.values()))

    def watch(
        self, lit: Collection[Lamp], flashing: Collection[Lamp], contacts: Contacts, now: int
    ) -> None:
        """A lamp that flashes is looked at only as a flash ends, when its contact has settled."""
        for lamp in self._design.every_lamp:
            if not lamp.main:
                continue
            name, flashes = lamp.name, lamp in flashing
            seen = lamp in self._in_flash and lamp not in lit if flashes else lamp in lit
            sound = made(lamp.main, contacts) if seen else None
            if sound:
                self.on_reserve.pop(name, None)
            if sound is False and name not in self.on_reserve and name not in self._doubted:
                fault = disobeyed(Trouble.ON_RESERVE, name, contacts, lamp.main, up=True)
                self._doubted[name] = now + self._design.prove_time, fault
            elif sound or (sound is None and not flashes):
                self._doubted.pop(name, None)
            elif name in self._doubted and due(self._doubted[name][0], now):
                self.on_reserve[name] = self._doubted.pop(name)[1]
        self._in_flash = tuple(lamp for lamp in flashing if lamp in lit)
