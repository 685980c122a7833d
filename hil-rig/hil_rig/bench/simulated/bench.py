"""The cabinet's logic in this process, on a clock that jumps from event to event."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from random import Random

from drivers.device import Polled
from gateway.cabinet import effects as fx
from gateway.cabinet.attendant import Attendant
from gateway.cabinet.cabinet import STOP_TIME, Cabinet
from gateway.config.load import load
from gateway.settings.cabinet import CAB_BUS, CabinetSettings, Channel
from gateway.times import due, earliest
from hil_rig.bench.core import Bench
from hil_rig.bench.harness import BenchError, Closed, Heard, Need, Opened
from hil_rig.bench.log import Log
from hil_rig.bench.simulated.kernel import LATENCY, Kernel, Traffic
from hil_rig.kinds.far_end import interlockings_for
from hil_rig.kinds.table import derive
from hil_rig.plant.apparatus import BOUNCE, Wiring

MAX_TICKS_AT_ONE_INSTANT = 1000


class SimulatedBench(Bench):
    def __init__(
        self,
        config: Path | CabinetSettings,
        *,
        seed: int = 0,
        wiring: Mapping[str, Wiring] | None = None,
        bounce: int = BOUNCE,
    ) -> None:
        settings = config if isinstance(config, CabinetSettings) else load(config)
        self._simulation = _Simulation(settings, seed)
        wirings, far = {**derive(settings), **(wiring or {})}, interlockings_for(settings, seed)
        super().__init__(settings, self._simulation, seed, wirings, far, bounce)
        self.taps = self._simulation.taps
        """Each is shown every effect of the cabinet, in order."""
        self.unplugged = self._simulation.unplugged

    @property
    def cabinet(self) -> Cabinet:
        return self._simulation.cabinet

    @property
    def stopping(self) -> bool:
        return self._simulation.stop_ends is not None

    def restart(self) -> None:
        """A stop that is under way ends first, as the daemon's would."""
        if self.stopping:
            self._thaw()
        self.run_for(STOP_TIME, unless=lambda: not self.stopping)
        super().restart()


class _Simulation:
    def __init__(self, settings: CabinetSettings, seed: int) -> None:
        self.log = Log()
        self.now = self.held_up = 0
        self.running = False
        self.taps: list[Callable[[fx.Effect], None]] = []
        self.stop_ends: int | None = None
        self._heard: list[Heard] = []
        self._kernel = Kernel(settings.bearers, self._serve, self._heard.append, seed)
        random32 = partial(Random(f"{seed} cabinet").getrandbits, 32)
        self._new_cabinet = partial(Cabinet, settings, random32)
        self.cabinet = self._new_cabinet()
        self._attendant = Attendant(self.cabinet, self._kernel, 0)
        self._used = False
        self._devices = settings.devices
        self._inputs: dict[str, dict[str, bool]] = {name: {} for name in settings.devices}
        self.unplugged: set[str] = set()
        self._offered: set[tuple[str, int]] = set()
        self._frozen = False
        self._ticks = 0
        self._stored, self._remembered = fx.Store({}), fx.Remember({})
        self._cleared: deque[fx.Cleared] = deque()

    def cannot(self, need: Need) -> str | None:
        return None

    def crash(self) -> str | None:
        """An error in the cabinet is raised where it happens."""
        return None

    def open(self) -> None:
        if self.running:
            raise BenchError("the gateway is running already")
        if self._used:
            self.cabinet = self._new_cabinet()
        self._attendant = Attendant(self.cabinet, self._kernel, self.now)
        self.running = self._used = True
        self._take(self.cabinet.distrust(self._remembered.distrusted))
        for device, levels in self._inputs.items():
            self.sense(device, levels)
        while self.cabinet.wake is not None and not self.cabinet.settled:
            self._jump(self.cabinet.wake)
        for device in sorted(self.unplugged & self._devices.keys()):
            self.unplug(device)
        if self.cabinet.rail:
            self.cabinet.recall(self._stored.closures)
        self._take(self._attendant.start(self.now))
        if self.cabinet.cab:
            (self.unplug if CAB_BUS in self.unplugged else self.replug)(CAB_BUS)
        for bearer in sorted(self._offered):
            self.offer(*bearer)

    def wait(self, until: int) -> list[Heard]:
        if not self._heard:
            self._jump(until)
        heard = self._heard.copy()
        self._heard.clear()
        return heard

    def send(self, link: str, bearer: int, data: bytes) -> None:
        self._post(fx.Send(link, bearer, data))

    def offer(self, link: str, bearer: int) -> None:
        self._offered.add((link, bearer))
        self._post(Opened(link, bearer))

    def withdraw(self, link: str, bearer: int) -> None:
        self._offered.discard((link, bearer))
        self._post(Closed(link, bearer))

    def send_bus(self, data: bytes) -> None:
        self._tell(CAB_BUS, partial(self.cabinet.bus_received, data))

    def sense(self, device: str, levels: Mapping[str, bool]) -> None:
        self._inputs[device].update(levels)
        if device not in self.unplugged:
            # A polled device keeps no edges: it is read as it is when the gateway next looks.
            polled = self._frozen and isinstance(self._devices[device].driver, Polled)
            reading = self._inputs[device] if polled else dict(levels)
            self._tell(device, partial(self.cabinet.sensed, device, reading))

    def unplug(self, device: str) -> None:
        self.unplugged.add(device)
        if device == CAB_BUS:
            self._tell(device, partial(self.cabinet.bus_lost, "unplugged"))
        else:
            self._drop_outputs(device)
            self._tell(device, partial(self.cabinet.device_lost, device, "unplugged"))

    def replug(self, device: str) -> None:
        self.unplugged.discard(device)
        if device != CAB_BUS:
            self.sense(device, self._inputs[device])
        elif self.stop_ends is None:
            self._tell(device, self.cabinet.bus_opened)

    def clear(self, block: int) -> str | None:
        self._tell(None, partial(self.cabinet.clear, block, "the bench"))
        while self.running and not self._cleared:
            self._jump(self.now + LATENCY)
        return self._cleared.popleft().refusal if self._cleared else "no daemon is running"

    def freeze(self) -> None:
        self._frozen = True

    def thaw(self) -> None:
        self._frozen = False
        self._turn(woken=True)

    def kill(self) -> None:
        self.running, self._frozen, self.stop_ends = False, False, None
        for device in self._devices:
            self._drop_outputs(device)
        # Or what the peer sent on an old connection would arrive on a new one.
        self._offered -= self._kernel.reset()

    def stop(self) -> None:
        if self.running and self.stop_ends is None:
            self.stop_ends = self.now + STOP_TIME
            self._tell(None, self.cabinet.stop)

    def close(self) -> None:
        """A simulation holds nothing."""

    def _jump(self, until: int) -> None:
        awake = self.running and not self._frozen
        goal = earliest(until, self._kernel.wake, self.stop_ends if awake else None)
        assert goal is not None
        while awake and (wake := self._attendant.wake) is not None and wake < goal:
            if due(self.cabinet.wake, wake) or self._heard or wake <= self.now:
                goal = wake
            else:  # it is nothing that the rest of the bench need be woken for
                self.now, self._ticks = wake, 0
                self._take(self._attendant.tick(wake))
        if goal > self.now:
            self.now, self._ticks = goal, 0
        self._kernel.advance(self.now)
        if awake:
            self._turn()

    def _turn(self, *, woken: bool = False) -> None:
        """The timer is offered first, as the daemon's event loop does when a stall ends."""
        if self.running and due(wake := self._attendant.wake, self.now):
            self._ticks += 1
            if self._ticks > MAX_TICKS_AT_ONE_INSTANT:
                raise BenchError(f"the cabinet keeps asking to be woken at {wake} ns")
            self._take(self._attendant.tick(self.now))
        self._kernel.read(shuffled=woken)
        if due(self.stop_ends, self.now):
            self.kill()

    def _tell(self, source: str | None, call: Callable[[int], list[fx.Effect]]) -> None:
        if self._frozen:
            self._kernel.keep(source, partial(self._tell, source, call))
        elif self.running:
            self._take(call(self._attendant.look(self.now)))

    def _post(self, event: Traffic) -> None:
        if self.running:
            self._kernel.post(event, self.now)

    def _serve(self, event: Traffic) -> None:
        link, bearer = event.link, event.bearer
        if isinstance(event, Opened):
            self._tell(link, partial(self.cabinet.opened, link, bearer))
        elif isinstance(event, Closed):
            cause = "the peer closed the connection"
            self._tell(link, partial(self.cabinet.closed, link, bearer, cause))
        elif self.running:
            self._take(self._attendant.received(link, bearer, event.data, self.now))

    def _store(self, effect: fx.Store) -> None:
        self._stored = effect
        self._tell(None, partial(self.cabinet.stored, None))

    def _drop_outputs(self, device: str) -> None:
        outputs = self._devices[device].outputs
        self._heard += (fx.Drive(Channel(device, line.name), False) for line in outputs)

    def _take(self, effects: Iterable[fx.Effect]) -> None:
        for effect in effects:
            for tap in self.taps:
                tap(effect)
            match effect:
                case fx.Send():
                    self._kernel.send(effect)
                case fx.Drive(channel) if channel.device in self.unplugged:
                    pass
                case fx.Drive() | fx.BusWrite():
                    self._heard.append(effect)
                case fx.Note() | fx.Alarm():
                    self.log.append(
                        str(effect), alarm=isinstance(effect, fx.Alarm) and effect.active
                    )
                case fx.HangUp(link, number):
                    self._kernel.hang_up(link, number)
                case fx.Store():
                    self._kernel.post(partial(self._store, effect), self.now)
                case fx.Remember():
                    self._remembered = effect
                case fx.Cleared():
                    self._cleared.append(effect)
        if self.stop_ends is not None and self.cabinet.safe:
            self.kill()
