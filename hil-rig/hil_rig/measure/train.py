"""Two real daemons on a cab bus, with an observer of the pair, and the ATP's cabinet on a bench."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from pathlib import Path
from selectors import DefaultSelector

from gateway.config.load import load
from gateway.protocols.cab_bus import BusSettings, Role
from gateway.times import MS
from hil_rig.bench.daemon.bench import PATIENCE
from hil_rig.bench.daemon.process import DaemonProcess
from hil_rig.bench.harness import BenchError
from hil_rig.interrupts import interrupts_held
from hil_rig.measure import bare_timers, cabinets
from hil_rig.measure.children import give_way, python
from hil_rig.measure.load import Records, Throws
from hil_rig.measure.observer import Observer
from hil_rig.measure.slots import Slots
from hil_rig.peers.cab_bus.local_program import LocalProgram

BUS = BusSettings(Role.ATP1)
TOLD_OF = ["W1", "W2", "W3", "W4"]
PHASES = dict(zip(bare_timers.LOOPS, (84 * MS, 92 * MS), strict=True))
"""When the bare loops write: in the ATP's guard time, so that like a BP they follow a silence."""
STEP = 17 * MS
"""Between top-ups of the load. It shares no factor with the cycle, so they meet every phase."""


class Train:
    """Each `step` keeps the points moving and the slots full, and sorts what the observer saw."""

    def __init__(self, folder: Path, stanzas: cabinets.Stanzas, stack: ExitStack) -> None:
        self.config = _cabinet(folder, Role.ATP1, stanzas, points=TOLD_OF)
        mmi = _cabinet(folder, Role.MMI1, {})
        cabs = [cab for config in (self.config, mmi) if (cab := load(config).cab)]
        ports = {str(cab.bus.role): cab.port for cab in cabs}
        ports |= {name: folder / f"bare{index}.tty" for index, name in enumerate(PHASES)}
        self.observer = stack.enter_context(closing(Observer(BUS.baud, ports, set(PHASES))))
        self._selector = stack.enter_context(DefaultSelector())
        self._mmi = stack.enter_context(closing(DaemonProcess(mmi, self._selector)))
        self.bench = bench = stack.enter_context(cabinets.QuickBench(self.config))
        self.throws = Throws(bench)
        bench.connect(PATIENCE)
        self._last_bp = bench.now
        self.begin()
        self._until(lambda: self.slots.beats, "the ATP to connect to the MMI")
        for name, phase in PHASES.items():
            origin = self.slots.beats[-1] + phase
            stack.enter_context(python("-m", bare_timers.__name__, name, ports[name], origin))
        self._until(lambda: all(self.bare.values()), "the bare timer loops to start")
        sockets = [cab.socket for cab in cabs if cab.socket]
        programs = [stack.enter_context(closing(LocalProgram(each))) for each in sockets]
        self.records = Records(programs, bench.now)
        # The plant stands for relays, which take no core from a daemon or from the observer.
        self._plant = stack.enter_context(ThreadPoolExecutor(1, initializer=give_way))
        self.begin()

    def begin(self) -> None:
        """Forget what was seen on the pair so far."""
        self.slots = Slots(BUS)
        self.bare: dict[str, list[int]] = {name: [] for name in PHASES}
        self.observer.collisions = 0

    def step(self, *, commanding: bool = True) -> None:
        with interrupts_held():
            self._plant.submit(self._step, commanding).result()

    def _step(self, commanding: bool) -> None:
        if commanding and self.throws.done():
            self.throws.command()
        self.records.keep_up(self.bench.now)
        self._watch()

    def _watch(self) -> None:
        self.bench.run_for(STEP)
        for key, _ in self._selector.select(0):
            key.data()
        beats = len(self.slots.beats)
        for seen in self.observer.collect():
            if seen.name in self.bare:
                self.bare[seen.name].append(seen.start)
            else:
                self.slots.see(seen)
        if len(self.slots.beats) > beats:
            self._last_bp = self.bench.now
        elif self._mmi.log_ended or self.bench.now - self._last_bp > PATIENCE:
            raise self._failure("the bus has stopped")

    def _until(self, condition: Callable[[], object], what: str) -> None:
        deadline = self.bench.now + PATIENCE
        while not condition():
            if self.bench.now > deadline:
                raise self._failure(f"waited in vain for {what}")
            self._watch()

    def _failure(self, cause: str) -> BenchError:
        logs = *list(self.bench.log)[-5:], *list(self._mmi.log)[-5:]
        return BenchError("\n  ".join([f"{cause}; the logs of the ATP and the MMI end:", *logs]))


def _cabinet(folder: Path, role: Role, stanzas: cabinets.Stanzas, **sent: list[str]) -> Path:
    bus = {"port": "cab.tty", "socket": "cab.sock", "role": str(role), **sent}
    return cabinets.write(folder, str(role), {**stanzas, "cab_bus": bus})
