"""Stands in for copper: outputs and inputs as lines of text on a simulated plant's socket."""

import socket
from collections.abc import Hashable
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from drivers import unix_address, wire_format
from drivers.device import Device, Lines, Listener, Loop
from drivers.supervision import Supervisor

_READ_SIZE = 4096  # for one turn of the loop, so that a flood cannot starve it
_SEND_BUFFER = 1 << 20  # the kernel may grant less, and charges some 700 bytes for each line


@dataclass(frozen=True, slots=True)
class Wire:
    socket: Path

    def locate(self, line: str, *, output: bool) -> Hashable:
        wire_format.check_name(line)
        return (self.socket, line, output)

    def check(self, outputs: Lines, inputs: Lines) -> None:
        """A plant can have any lines."""

    def open(self, outputs: Lines, inputs: Lines, loop: Loop, listener: Listener) -> Device:
        connect = partial(_Plant, self.socket, outputs, inputs)
        return Supervisor(f"plant at {self.socket}", connect, None, loop, listener)

    def make_safe(self, outputs: Lines) -> None:
        """Nothing to do: the plant takes every output as off while the socket is closed."""


class _Plant:
    def __init__(self, path: Path, outputs: Lines, inputs: Lines) -> None:
        self._words = {
            (line.name, on): wire_format.encode(line.name, on != line.active_low)
            for line in outputs
            for on in (False, True)
        }
        self._all_off = b"".join(self._words[line.name, False] for line in outputs)
        self._inputs = {line.name: line for line in inputs}
        self._parser = wire_format.Parser()
        with ExitStack() as undo:
            self._socket = undo.enter_context(socket.socket(socket.AF_UNIX))
            self._socket.setblocking(False)
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _SEND_BUFFER)
            with unix_address.address(path) as address:
                self._socket.connect(address)
            self._send(self._all_off)
            undo.pop_all()

    def fileno(self) -> int:
        return self._socket.fileno()

    def read(self) -> list[dict[str, bool]]:
        try:
            data = self._socket.recv(_READ_SIZE)
        except BlockingIOError:
            return [] if self._inputs else [{}]
        if not data:
            raise ConnectionError("it closed the socket")
        readings: list[dict[str, bool]] = [{}]
        for name, level in self._parser.feed(data):
            if name not in self._inputs:
                continue
            if level is None:
                raise ValueError(f"it sent neither 0 nor 1 for {name}")
            if name in readings[-1]:  # both edges of a short break must be heard
                readings.append({})
            readings[-1][name] = level != self._inputs[name].active_low
        return readings

    def write(self, line: str, on: bool) -> None:
        self._send(self._words[line, on])

    def close(self) -> None:
        with closing(self._socket), suppress(OSError):
            self._send(self._all_off)

    def _send(self, data: bytes) -> None:
        """The kernel's buffer is the only queue: a command that has to wait is already stale."""
        try:
            self._socket.sendall(data)
        except BlockingIOError:
            raise ConnectionError("it has stopped reading") from None
