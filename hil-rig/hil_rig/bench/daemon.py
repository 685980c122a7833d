"""The real daemon as a process of its own, in real time, over real sockets."""

import os
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable, Mapping
from pathlib import Path
from selectors import EVENT_READ, DefaultSelector

from gateway.config.load import load
from gateway.config.settings import CabinetSettings
from gateway.times import MS, SECOND, spoken
from hil_rig.bench.core import Bench
from hil_rig.bench.harness import MAX_LOG_LINES, BenchError, Heard
from hil_rig.bench.udp import UdpEnd
from hil_rig.bench.wire_server import WireServer
from hil_rig.plant.apparatus import Wiring

PATIENCE = 20 * SECOND
"""For the daemon to start or to stop, on a busy machine."""
POLL = 20 * MS
"""The longest sleep, so that a condition which no socket announces is still noticed."""
_OF_SYSTEMD = ("NOTIFY_SOCKET", "WATCHDOG_USEC", "WATCHDOG_PID", "JOURNAL_STREAM")


class DaemonBench(Bench):
    def __init__(
        self, config: Path, *, seed: int = 0, wiring: Mapping[str, Wiring] | None = None
    ) -> None:
        settings = load(config)
        self._daemon = _Daemon(config, settings)
        super().__init__(settings, self._daemon, seed, wiring or {})

    @property
    def process(self) -> subprocess.Popen[bytes]:
        if self._daemon.process is None:
            raise BenchError("the daemon has not been started: use the bench in a with block")
        return self._daemon.process


class _Daemon:
    def __init__(self, config: Path, settings: CabinetSettings) -> None:
        self.log: deque[str] = deque(maxlen=MAX_LOG_LINES)
        self.process: subprocess.Popen[bytes] | None = None
        self._config = config
        self._ready = f"{settings.name}: ready"
        self._origin = time.monotonic_ns()
        self._selector = selector = DefaultSelector()
        self._heard: list[Heard] = []
        self._unfinished = b""
        self._log_ended = False
        hear = self._heard.append
        self._wires = {
            name: WireServer(each, selector, hear) for name, each in settings.devices.items()
        }
        self._links = {name: UdpEnd(each, selector, hear) for name, each in settings.links.items()}

    @property
    def now(self) -> int:
        return time.monotonic_ns() - self._origin

    def open(self) -> None:
        for wire in self._wires.values():
            wire.open()
        for link in self._links.values():
            link.open()
        self.process = subprocess.Popen(
            [sys.executable, "-m", "gateway", "run", str(self._config)],
            stdin=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            env={name: value for name, value in os.environ.items() if name not in _OF_SYSTEMD},
        )
        assert self.process.stderr is not None
        pipe = self.process.stderr.fileno()
        self._selector.register(pipe, EVENT_READ, lambda: self._read_log(pipe))
        self._serve_until(lambda: self._log_ended or self._is_ready(), "start")
        if not self._is_ready():
            raise BenchError("\n  ".join(["the daemon ended before it was ready:", *self.log]))

    def wait(self, until: int) -> list[Heard]:
        self._serve(0 if self._heard else until - self.now)
        heard = self._heard.copy()
        self._heard.clear()
        return heard

    def send(self, link: str, channel: int, data: bytes) -> None:
        self._links[link].send(channel, data)

    def sense(self, device: str, levels: Mapping[str, bool]) -> None:
        self._wires[device].sense(levels)

    def unplug(self, device: str) -> None:
        self._wires[device].close()

    def replug(self, device: str) -> None:
        self._wires[device].open()

    def stop(self) -> None:
        if (process := self.process) is not None:
            process.terminate()
            self._serve_until(lambda: self._log_ended and process.poll() is not None, "stop")

    def close(self) -> None:
        if self.process is not None:
            with self.process:
                self.process.kill()
        for wire in self._wires.values():
            wire.close()
        for link in self._links.values():
            link.close()
        self._selector.close()

    def _is_ready(self) -> bool:
        return any(self._ready in line for line in self.log)

    def _serve(self, longest: int) -> None:
        for key, _ in self._selector.select(min(longest, POLL) / SECOND):
            key.data()

    def _serve_until(self, done: Callable[[], bool], verb: str) -> None:
        deadline = self.now + PATIENCE
        while not done():
            if self.now > deadline:
                cause = f"the daemon did not {verb} in {spoken(PATIENCE)}"
                raise BenchError("\n  ".join([cause, *self.log]))
            self._serve(POLL)

    def _read_log(self, pipe: int) -> None:
        data = os.read(pipe, 65536)
        *lines, self._unfinished = (self._unfinished + (data or b"\n")).split(b"\n")
        self.log.extend(line.decode(errors="replace") for line in lines if line)
        if not data:
            self._selector.unregister(pipe)
            self._log_ended = True
