"""The real daemon as a process of its own, in real time, over real sockets and a pty."""

import os
import signal
from collections.abc import Callable, Mapping
from pathlib import Path

from gateway.cabinet.effects import BusWrite
from gateway.client import ask_to_clear
from gateway.config.load import load
from gateway.settings.cabinet import CAB_BUS, CabinetSettings
from gateway.times import SECOND, spoken
from hil_rig.bench.core import Bench
from hil_rig.bench.daemon.process import DaemonProcess
from hil_rig.bench.daemon.wire_server import WireServer
from hil_rig.bench.harness import BenchError, Need
from hil_rig.bench.sockets.real_time import POLL, RealTimeHarness
from hil_rig.bench.sockets.tcp import check_loopback
from hil_rig.kinds.far_end import interlockings_for
from hil_rig.kinds.table import derive
from hil_rig.peers.cab_bus.adapter import PtyAdapter
from hil_rig.plant.apparatus import Wiring

PATIENCE = 20 * SECOND
"""For the daemon to start or to stop, on a busy machine."""


class DaemonBench(Bench):
    def __init__(
        self, config: Path, *, seed: int = 0, wiring: Mapping[str, Wiring] | None = None
    ) -> None:
        settings = load(config)
        harness = DaemonHarness(config, settings)
        wirings, far = {**derive(settings), **(wiring or {})}, interlockings_for(settings, seed)
        super().__init__(settings, harness, seed, wirings, far)


class DaemonHarness(RealTimeHarness):
    def __init__(self, config: Path, settings: CabinetSettings) -> None:
        check_loopback(settings.bearers)
        super().__init__(settings.links, settings.bearers)
        self.process: DaemonProcess | None = None
        self._config = config
        self._asked_status: int | None = None
        selector, hear = self._selector, self._heard.append
        self._wires = {name: WireServer(x, selector, hear) for name, x in settings.devices.items()}
        self._adapter = settings.cab and PtyAdapter(
            _vacant(settings.cab.port), selector, lambda data: hear(BusWrite(data))
        )

    @property
    def running(self) -> bool:
        return self.process is not None and not self.process.log_ended

    def cannot(self, need: Need) -> str | None:
        return None

    def crash(self) -> str | None:
        status = self.process.child.poll() if self.process and self.process.log_ended else None
        if status is None or status == self._asked_status:
            return None
        return f"the daemon ended{' unasked' * (self._asked_status is None)} with status {status}"

    def open(self) -> None:
        if self.process is None:
            for wire in self._wires.values():
                wire.open()
            self._open_links()
            self._plug_adapter()
        elif self.process.child.poll() is None:
            raise BenchError("the gateway is running already")
        else:
            self.process.close()
        self._asked_status = None
        self.process = process = DaemonProcess(self._config, self._selector, self.log)
        self._serve_until(lambda: process.log_ended or process.ready, "start")
        if not process.ready:
            raise BenchError("\n  ".join(["the daemon ended before it was ready:", *self.log]))

    def send_bus(self, data: bytes) -> None:
        if self._adapter:
            self._adapter.send(data)

    def sense(self, device: str, levels: Mapping[str, bool]) -> None:
        self._wires[device].sense(levels)

    def unplug(self, device: str) -> None:
        if device == CAB_BUS and self._adapter:
            self._adapter.unplug()
        else:
            self._wires[device].close()

    def replug(self, device: str) -> None:
        if device == CAB_BUS:
            self._plug_adapter()
        else:
            self._wires[device].open()

    def clear(self, block: int) -> str | None:
        return ask_to_clear(self._config, block)

    def freeze(self) -> None:
        assert self.process
        child = self.process.child
        child.send_signal(signal.SIGSTOP)
        if child.returncode is None:  # the next step must find it stopped already
            os.waitid(os.P_PID, child.pid, os.WSTOPPED | os.WEXITED | os.WNOWAIT)

    def thaw(self) -> None:
        assert self.process
        self.process.child.send_signal(signal.SIGCONT)

    def kill(self) -> None:
        self._end(signal.SIGKILL)

    def stop(self) -> None:
        self._end(signal.SIGTERM)

    def close(self) -> None:
        if self.process is not None:
            self.process.close()
        if self._adapter:
            self._adapter.unplug()
        for wire in self._wires.values():
            wire.close()
        super().close()

    def _end(self, number: int) -> None:
        if (process := self.process) is not None:
            if process.child.poll() is None:
                self._asked_status = 0 if number == signal.SIGTERM else -number
            process.child.send_signal(number)
            self._serve_until(
                lambda: process.log_ended and process.child.poll() is not None, "stop"
            )

    def _plug_adapter(self) -> None:
        if self._adapter:
            try:
                self._adapter.plug()
            except OSError as error:
                cause = f"cannot put a pty at {self._adapter.path}: {error.strerror}"
                raise BenchError(cause) from error

    def _serve(self, longest: int) -> None:
        for key, _ in self._selector.select(longest / SECOND):
            key.data()

    def _serve_until(self, done: Callable[[], bool], verb: str) -> None:
        deadline = self.now + PATIENCE
        while not done():
            if self.now > deadline:
                cause = f"the daemon did not {verb} in {spoken(PATIENCE)}"
                raise BenchError("\n  ".join([cause, *self.log]))
            self._turn(POLL)


def _vacant(port: Path) -> Path:
    """The daemon must find the bench's own pty there, and never a real adapter."""
    if os.path.lexists(port):
        cause = "exists already"
    elif Path(os.path.realpath(port)).is_relative_to("/dev"):
        cause = "lies under /dev"
    else:
        return port
    raise BenchError(f"the port {port} {cause}; this bench needs a free path for a pty of its own")
