"""The I/O devices at one end of the bench's wires. Every way out turns their outputs off."""

import time
from asyncio import AbstractEventLoop
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any

from drivers.device import Device, DeviceError
from gateway.settings.cabinet import Channel, DeviceSettings
from gateway.times import MS, SECOND, spoken
from hil_rig.bench.harness import BenchError
from hil_rig.interrupts import interrupts_held, unwinding

OPENING = 10 * SECOND


class Pins:
    """The drivers work only during `turn`. `changed` hears of each edge of an input, in order."""

    def __init__(
        self,
        owner: str,
        devices: Mapping[str, DeviceSettings],
        loop: AbstractEventLoop,
        changed: Callable[[Channel, bool], None] = lambda channel, on: None,
    ) -> None:
        self.levels: dict[Channel, bool] = {}
        self._owner = owner
        self._settings = devices
        self._loop = loop
        self._changed = changed
        self._devices: dict[str, Device] = {}
        self._out_of_order = dict.fromkeys(devices, f"it gave no answer in {spoken(OPENING)}")
        self._fault: str | None = None
        self._signals, self._undo = ExitStack(), ExitStack()

    def open(self) -> None:
        """Every output starts off, and every input is known on return. Raises `BenchError`."""
        self._signals.enter_context(unwinding())  # a Pi would keep driving a dead process's pins
        self._loop.set_exception_handler(self._crashed)
        for name, each in self._settings.items():
            try:
                device = each.driver.open(each.outputs, each.inputs, self._loop, _Ear(self, name))
            except DeviceError as error:
                raise BenchError(f"{self._owner}'s device {name}: {error}") from error
            self._devices[name] = device
            self._undo.callback(device.close)
        deadline = time.monotonic_ns() + OPENING
        while self._out_of_order and time.monotonic_ns() < deadline:
            self._spin(20 * MS)
        for name, cause in self._out_of_order.items():
            raise BenchError(f"{self._owner}'s device {name}: {cause}")
        self._fault = None  # a device may need a second try

    def write(self, channel: Channel, on: bool) -> None:
        self._devices[channel.device].write(channel.line, on)

    def wake_on(self, descriptor: int) -> None:
        """Let `turn` return whenever this can be read."""
        self._loop.add_reader(descriptor, self._loop.stop)
        self._undo.callback(self._loop.remove_reader, descriptor)

    def turn(self, longest: int) -> None:
        """Raises `BenchError` once a device has been lost, as its levels then mean nothing."""
        self._spin(longest)
        if self._fault:
            raise BenchError(self._fault)

    def close(self) -> None:
        # A second Ctrl-C must wait until the last output is off.
        with self._signals, interrupts_held():
            self._undo.close()

    def sensed(self, device: str, levels: Mapping[str, bool]) -> None:
        for line, on in levels.items():
            self.levels[Channel(device, line)] = on
            self._changed(Channel(device, line), on)
        if device in self._out_of_order:
            inputs = (Channel(device, line.name) for line in self._settings[device].inputs)
            if unknown := [each.line for each in inputs if each not in self.levels]:
                self._out_of_order[device] = f"it gives no level for {', '.join(unknown)}"
            else:
                del self._out_of_order[device]
        self._loop.stop()

    def lost(self, device: str, cause: str) -> None:
        self.levels = {each: on for each, on in self.levels.items() if each.device != device}
        self._out_of_order[device] = cause
        self._fault = self._fault or f"{self._owner} has lost its device {device}: {cause}"
        self._loop.stop()

    def _spin(self, longest: int) -> None:
        timer = self._loop.call_later(max(longest, 0) / SECOND, self._loop.stop)
        self._loop.run_forever()
        timer.cancel()

    def _crashed(self, _: AbstractEventLoop, context: dict[str, Any]) -> None:
        self._fault = f"internal error: {context.get('exception') or context['message']!r}"
        self._loop.stop()


@dataclass(frozen=True, slots=True)
class _Ear:
    pins: Pins
    device: str

    def sensed(self, levels: Mapping[str, bool]) -> None:
        self.pins.sensed(self.device, levels)

    def lost(self, cause: str) -> None:
        self.pins.lost(self.device, cause)
