"""The cabinet's logic in this process, on a clock that jumps from event to event."""

from collections import deque
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from random import Random

from gateway.cabinet.cabinet import STOP_TIME, Cabinet
from gateway.cabinet.effects import (
    Alarm,
    BusWrite,
    Cleared,
    Drive,
    Effect,
    HangUp,
    Note,
    Send,
    Store,
)
from gateway.config.closures import Closures
from gateway.config.link_settings import UdpChannel
from gateway.config.load import load
from gateway.config.settings import CAB_BUS, CabinetSettings, Channel
from gateway.times import MS
from hil_rig.bench.core import Bench
from hil_rig.bench.harness import BenchError, Closed, Heard, Need, Opened
from hil_rig.bench.log import Log
from hil_rig.plant.apparatus import BOUNCE, Wiring

LATENCY = 1 * MS
"""Of whatever is on its way to the cabinet, so that every exchange takes time."""
MAX_TICKS_AT_ONE_INSTANT = 1000

_UnderWay = Send | Opened | Closed | Store


class SimulatedBench(Bench):
    def __init__(
        self, config: Path, *, seed: int = 0, wiring: Mapping[str, Wiring] | None = None
    ) -> None:
        settings = load(config)
        self._simulation = _Simulation(settings, Random(f"{seed} cabinet"))
        super().__init__(settings, self._simulation, seed, wiring or {}, BOUNCE)

    @property
    def cabinet(self) -> Cabinet:
        return self._simulation.cabinet

    def restart(self) -> None:
        """A stop that is under way ends first, as the daemon's would."""
        self.run_for(STOP_TIME, unless=lambda: not self._simulation.ending)
        if self._simulation.ending:
            self.kill()
        super().restart()


class _Simulation:
    def __init__(self, settings: CabinetSettings, random: Random) -> None:
        self._new_cabinet = partial(Cabinet, settings, partial(random.getrandbits, 32))
        self.cabinet = self._new_cabinet()
        self.log = Log()
        self.now = self.held_up = 0
        self._devices = settings.devices
        self._inputs: dict[str, dict[str, bool]] = {name: {} for name in settings.devices}
        self._unplugged: set[str] = set()
        self._running = self._stopping = False
        self._heard: list[Heard] = []
        self._in_flight: deque[tuple[int, _UnderWay]] = deque()
        self._streams = {
            (name, number): False
            for name, channels in settings.channels.items()
            for number, each in enumerate(channels)
            if not isinstance(each, UdpChannel)
        }
        """Whether the cabinet has a connection on each."""
        self._offered: set[tuple[str, int]] = set()
        self._ticks = 0
        self._closures: Closures = {}
        self._cleared: deque[Cleared] = deque()

    @property
    def ending(self) -> bool:
        return self._running and self._stopping

    def cannot(self, need: Need) -> str | None:
        return None

    def crash(self) -> str | None:
        """An error in the cabinet is raised where it happens."""
        return None

    def open(self) -> None:
        if self._running:
            raise BenchError("the gateway is running already")
        self.cabinet, self._running, self._stopping = self._new_cabinet(), True, False
        for device, levels in self._inputs.items():
            self.sense(device, levels)
        while self.cabinet.wake is not None and not self.cabinet.settled:
            self._jump(self.cabinet.wake)
        for device in sorted(self._unplugged & self._devices.keys()):
            self.unplug(device)
        if self.cabinet.rail:
            self.cabinet.recall(self._closures)
        self._take(self.cabinet.start(self.now))
        if self.cabinet.cab:
            (self.unplug if CAB_BUS in self._unplugged else self.replug)(CAB_BUS)
        for channel in sorted(self._offered):
            self.offer(*channel)

    def wait(self, until: int) -> list[Heard]:
        if not self._heard:
            self._jump(until)
        heard, self._heard = self._heard, []
        return heard

    def send(self, link: str, channel: int, data: bytes) -> None:
        self._post(Send(link, channel, data))

    def offer(self, link: str, channel: int) -> None:
        self._offered.add((link, channel))
        self._post(Opened(link, channel))

    def withdraw(self, link: str, channel: int) -> None:
        self._offered.discard((link, channel))
        self._post(Closed(link, channel))

    def send_bus(self, data: bytes) -> None:
        if self._running:
            self._take(self.cabinet.bus_received(data, self.now))

    def sense(self, device: str, levels: Mapping[str, bool]) -> None:
        self._inputs[device].update(levels)
        if self._running and device not in self._unplugged:
            self._take(self.cabinet.sensed(device, dict(levels), self.now))

    def unplug(self, device: str) -> None:
        self._unplugged.add(device)
        if device == CAB_BUS:
            if self._running:
                self._take(self.cabinet.bus_lost("unplugged", self.now))
            return
        outputs = self._devices[device].outputs
        self._heard += (Drive(Channel(device, line.name), False) for line in outputs)
        if self._running:
            self._take(self.cabinet.device_lost(device, "unplugged", self.now))

    def replug(self, device: str) -> None:
        self._unplugged.discard(device)
        if device != CAB_BUS:
            self.sense(device, self._inputs[device])
        elif self._running and not self._stopping:
            self._take(self.cabinet.bus_opened(self.now))

    def clear(self, block: int) -> str | None:
        if self._running:
            self._take(self.cabinet.clear(block, "the bench", self.now))
        while self._running and not self._cleared:
            self._jump(self.now + LATENCY)
        return self._cleared.popleft().refusal if self._cleared else "no daemon is running"

    def kill(self) -> None:
        self._running = False
        self._in_flight.clear()
        for name, device in self._devices.items():
            self._heard += (Drive(Channel(name, line.name), False) for line in device.outputs)
        self._heard += (Closed(*channel) for channel, up in self._streams.items() if up)
        self._streams = dict.fromkeys(self._streams, False)

    def stop(self) -> None:
        if self._running and not self._stopping:
            self._stopping = True
            self._take(self.cabinet.stop(self.now))

    def close(self) -> None:
        """A simulation holds nothing."""

    def _jump(self, until: int) -> None:
        wake = self.cabinet.wake if self._running else None
        arrival = self._in_flight[0][0] if self._in_flight else None
        due = min(instant for instant in (until, wake, arrival) if instant is not None)
        if due > self.now:
            self.now, self._ticks = due, 0
        if wake is not None and wake <= self.now:
            self._ticks += 1
            if self._ticks > MAX_TICKS_AT_ONE_INSTANT:
                raise BenchError(f"the cabinet keeps asking to be woken at {wake} ns")
            self._take(self.cabinet.tick(self.now))
        while self._in_flight and self._in_flight[0][0] <= self.now:
            self._arrive(self._in_flight.popleft()[1])

    def _post(self, event: _UnderWay) -> None:
        if self._running:
            self._in_flight.append((self.now + LATENCY, event))

    def _arrive(self, event: _UnderWay) -> None:
        if isinstance(event, Store):
            self._closures = event.closures
            self._take(self.cabinet.stored(None, self.now))
            return
        channel = event.link, event.channel
        if isinstance(event, Opened):
            self._streams[channel] = True
            self._heard.append(event)
            self._take(self.cabinet.opened(*channel, self.now))
        elif not self._streams.get(channel, True):
            return
        elif isinstance(event, Send):
            self._take(self.cabinet.received(*channel, event.data, self.now))
        else:
            self._streams[channel] = False
            self._take(self.cabinet.closed(*channel, "the peer closed the connection", self.now))

    def _take(self, effects: Iterable[Effect]) -> None:
        for effect in effects:
            match effect:
                case Drive(channel) if channel.device in self._unplugged:
                    pass
                case HangUp(link, number):
                    self._streams[link, number] = False
                    self._heard.append(Closed(link, number))
                case Drive() | Send() | BusWrite():
                    self._heard.append(effect)
                case Store():
                    self._post(effect)
                case Cleared():
                    self._cleared.append(effect)
                case Note() | Alarm():
                    self.log.append(str(effect), alarm=isinstance(effect, Alarm) and effect.active)
        if self.ending and self.cabinet.safe:
            self.kill()
