"""The beat of the cab bus between two real daemons, while the ATP throws points."""

import subprocess
import sys
from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path
from selectors import DefaultSelector
from typing import Any

import yaml

from gateway.config.load import load
from gateway.protocols.cab_bus.frames import Role
from gateway.protocols.cab_bus.settings import CYCLE, BusSettings
from gateway.times import MS, SECOND
from hil_rig.bench.core import Bench
from hil_rig.bench.daemon import PATIENCE, DaemonHarness
from hil_rig.bench.harness import BenchError
from hil_rig.bench.process import DaemonProcess
from hil_rig.bench.scratch import relocate
from hil_rig.cab_bus.local_program import LocalProgram
from hil_rig.measure import bare_timers
from hil_rig.measure.beat import beat_of
from hil_rig.measure.load import Records, Throws, busy_cabinet
from hil_rig.measure.observer import Observer
from hil_rig.measure.report import Report, Row
from hil_rig.measure.slots import Slots

BUS = BusSettings(Role.ATP1)
POINTS = ("W1", "W2", "W3", "W4")
PHASES = dict(zip(bare_timers.LOOPS, (84 * MS, 92 * MS), strict=True))
"""When the bare loops write: in the ATP's guard time, so that like a BP they follow a silence."""
STEP = 17 * MS
"""Between top-ups of the load. It shares no factor with the cycle, so they meet every phase."""


def measure(folder: Path, cycles: int, progress: Callable[[str], None]) -> Report:
    points = {"points": list(POINTS)}
    atp = _cabinet(folder, Role.ATP1, busy_cabinet(POINTS), points)
    mmi = _cabinet(folder, Role.MMI1, {}, {})
    cabs = [cab for config in (atp, mmi) if (cab := load(config).cab)]
    ports = {str(cab.bus.role): cab.port for cab in cabs}
    ports |= {name: folder / f"bare{index}.tty" for index, name in enumerate(PHASES)}
    with ExitStack() as stack:
        observer = stack.enter_context(closing(Observer(BUS.baud, ports, set(PHASES))))
        selector = stack.enter_context(DefaultSelector())
        display = stack.enter_context(closing(DaemonProcess(mmi, selector)))
        # The observer has the bus, so this bench is told of none.
        settings = replace(load(atp), cab=None)
        bench = stack.enter_context(Bench(settings, DaemonHarness(atp, settings), 0, {}))
        watch = _Watch(bench, observer, display, selector)
        bench.connect(PATIENCE)
        watch.until(lambda: watch.slots.beats, "the ATP to connect to the MMI")
        for name, phase in PHASES.items():
            _start_bare_timer(stack, name, ports[name], watch.slots.beats[-1] + phase)
        watch.until(lambda: all(watch.bare.values()), "the bare timer loops to start")
        programs = [
            stack.enter_context(closing(LocalProgram(cab.socket))) for cab in cabs if cab.socket
        ]
        throws, records = Throws(bench, POINTS), Records(programs, bench.now)
        watch.begin()
        while (done := len(watch.slots.beats) - 1) < cycles:
            progress(f"cycle {max(done, 0) // 50 * 50} of {cycles}")
            throws.keep_up()
            records.keep_up(bench.now)
            watch.step()
        return _report(cycles, watch, throws, records)


class _Watch:
    """Lets the bench run, and sorts what the observer has seen meanwhile."""

    def __init__(
        self, bench: Bench, observer: Observer, mmi: DaemonProcess, selector: DefaultSelector
    ) -> None:
        self._bench = bench
        self._observer = observer
        self._mmi = mmi
        self._selector = selector
        self._last_bp = bench.now
        self.begin()

    @property
    def collisions(self) -> int:
        return self._observer.collisions - self._earlier_collisions

    def begin(self) -> None:
        """Forget what was seen so far."""
        self.slots = Slots(BUS)
        self.bare: dict[str, list[int]] = {name: [] for name in PHASES}
        self._earlier_collisions = self._observer.collisions

    def step(self) -> None:
        self._bench.run_for(STEP)
        for key, _ in self._selector.select(0):
            key.data()
        beats = len(self.slots.beats)
        for seen in self._observer.collect():
            if seen.name in self.bare:
                self.bare[seen.name].append(seen.start)
            else:
                self.slots.see(seen)
        if len(self.slots.beats) > beats:
            self._last_bp = self._bench.now
        elif self._mmi.log_ended or self._bench.now - self._last_bp > PATIENCE:
            raise self._failure("the bus has stopped")

    def until(self, condition: Callable[[], object], what: str) -> None:
        deadline = self._bench.now + PATIENCE
        while not condition():
            if self._bench.now > deadline:
                raise self._failure(f"waited in vain for {what}")
            self.step()

    def _failure(self, cause: str) -> BenchError:
        logs = *list(self._bench.log)[-5:], *list(self._mmi.log)[-5:]
        return BenchError("\n  ".join([f"{cause}; the logs of the ATP and the MMI end:", *logs]))


def _cabinet(folder: Path, role: Role, sections: dict[str, Any], sent: dict[str, Any]) -> Path:
    bus = {"port": "cab.tty", "socket": "cab.sock", "role": str(role), **sent}
    draft = folder / f"{role}.yaml"
    draft.write_text(
        yaml.safe_dump({"version": 1, "cabinet": str(role), **sections, "cab_bus": bus})
    )
    return relocate(draft, folder / str(role))


def _start_bare_timer(stack: ExitStack, loop: str, port: Path, origin: int) -> None:
    command = [sys.executable, "-m", bare_timers.__name__, loop, str(port), str(origin)]
    child = stack.enter_context(subprocess.Popen(command, stdin=subprocess.DEVNULL))
    stack.callback(child.kill)


def _report(cycles: int, watch: _Watch, throws: Throws, records: Records) -> Report:
    slots = watch.slots
    beats = [beat_of(times) for times in (slots.beats, *watch.bare.values())]
    return Report(
        f"cab-bus: {cycles} cycles ({cycles * CYCLE / SECOND:g} s) at {BUS.baud} baud over ptys, "
        f"with full slots and {len(POINTS)} points being thrown",
        ["fieldgate", *watch.bare],
        [
            Row("BP period error, median", [each.median / MS for each in beats], "ms", most=0.3),
            Row("BP period error, p99", [each.p99 / MS for each in beats], "ms", most=1),
            Row("BP period error, max", [each.worst / MS for each in beats], "ms"),
            Row("Drift, as a slope", [each.slope * 1e6 for each in beats], "ppm"),
            Row("Drift, over the run", [each.drift / MS for each in beats], "ms", most=1),
            Row("Skipped BPs", [each.skipped for each in beats]),
            Row("Frames outside their slot", [slots.outside], most=0),
            Row("Collisions", [watch.collisions], most=0),
            Row("Requests to reconnect", [slots.requests], most=0),
            Row("Throws completed", [throws.completed], least=1),
            Row("Records to the MMI", [records.delivered[1]], least=1),
            Row("Records to the ATP", [records.delivered[0]], least=1),
        ],
    )
