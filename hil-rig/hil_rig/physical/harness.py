"""The rig's own lines, sockets and RS-485 adapter, as a bench's harness."""

from collections.abc import Mapping
from contextlib import ExitStack, closing
from dataclasses import replace
from typing import NoReturn

from drivers.rs485 import Port
from gateway.cabinet.effects import BusWrite, Drive
from gateway.daemon.loop import new_loop
from gateway.settings.cabinet import CAB_BUS, Channel
from hil_rig.bench.harness import BenchError, Need
from hil_rig.bench.sockets.real_time import RealTimeHarness
from hil_rig.physical.bench_file import BenchFile, Wire
from hil_rig.physical.pins import Pins

_BEYOND_REACH = {
    Need.LOG: "the physical bench cannot read the gateway's log",
    Need.PROCESS: "the physical bench cannot kill, stop or start the gateway",
    Need.STALL: "the physical bench cannot stall the gateway",
    Need.UNPLUG_DEVICE: "the physical bench cannot unplug a device of the gateway",
    Need.UNPLUG_ADAPTER: "the physical bench cannot unplug the gateway's adapter",
    Need.CLEAR: "the physical bench cannot clear a block, and so closes none",
}


class PhysicalHarness(RealTimeHarness):
    running = True

    def __init__(self, bench: BenchFile) -> None:
        links = {n: replace(x, bearers=bench.bearers[n]) for n, x in bench.cabinet.links.items()}
        super().__init__(links, bench.bearers, bench.tls)
        self.plant_connected = False
        """Until then the plant feels no coil, so that an earlier run cannot move it."""
        self._bench = bench
        self._reads = {wire.rig: wire for wire in bench.wires if wire.from_gateway}
        self._drives = {wire.gateway: wire.rig for wire in bench.wires if not wire.from_gateway}
        self._beat = bench.cabinet.dead_man and bench.cabinet.dead_man.output
        self._first_levels: dict[Channel, bool] | None = {}
        self._port: Port | None = None
        self._port_fault: str | None = None
        self._undo = ExitStack()
        self._loop = self._undo.enter_context(closing(new_loop()))
        self._undo.callback(super().close)
        self._pins = Pins("the rig", bench.devices, self._loop, self._changed)

    @property
    def energised(self) -> list[Wire]:
        """The gateway's outputs that are on, but for the dead-man."""
        wires = (wire for rig, wire in self._reads.items() if self._pins.levels.get(rig))
        return [wire for wire in wires if wire.gateway != self._beat]

    def cannot(self, need: Need) -> str | None:
        if need in (Need.CAB_BUS, Need.BUS_FAULTS) and self._bench.adapter is None:
            return f"the bench file has no {CAB_BUS}, so the rig has no RS-485 adapter"
        return _BEYOND_REACH.get(need)

    def crash(self) -> str | None:
        return None

    def open(self) -> None:
        # Sockets first: a second rig must fail before it touches the first one's lines.
        self._open_links()
        self._pins.open()
        self._pins.wake_on(self._selector.fileno())
        if (adapter := self._bench.adapter) and (cab := self._bench.cabinet.cab):
            self._port = Port(
                adapter.port, cab.bus.baud, self._loop, self, kernel_rs485=adapter.kernel_rs485
            )
            self._undo.callback(self._port.close)
        levels, self._first_levels = self._first_levels or {}, None
        for channel, made in levels.items():
            self._pins.write(channel, made)

    def send_bus(self, data: bytes) -> None:
        if self._port:
            self._port.write(data)

    def sense(self, device: str, levels: Mapping[str, bool]) -> None:
        for line, made in levels.items():
            channel = self._drives[Channel(device, line)]
            if self._first_levels is None:
                self._pins.write(channel, made)
            else:
                self._first_levels[channel] = made

    def unplug(self, device: str) -> NoReturn:
        need = Need.UNPLUG_ADAPTER if device == CAB_BUS else Need.UNPLUG_DEVICE
        raise BenchError(self.cannot(need))

    def replug(self, device: str) -> NoReturn:
        self.unplug(device)

    def clear(self, block: int) -> NoReturn:
        raise BenchError(self.cannot(Need.CLEAR))

    def freeze(self) -> NoReturn:
        raise BenchError(self.cannot(Need.STALL))

    def thaw(self) -> None:
        """It was never frozen."""

    def kill(self) -> NoReturn:
        raise BenchError(self.cannot(Need.PROCESS))

    def stop(self) -> None:
        """The gateway runs on."""

    def close(self) -> None:
        with self._undo:
            self._pins.close()

    # What the adapter tells

    def opened(self) -> None:
        """The stations are at work already."""

    def received(self, data: bytes) -> None:
        self._heard.append(BusWrite(data))
        self._loop.stop()

    def lost(self, cause: str) -> None:
        self._port_fault = cause

    def _serve(self, longest: int) -> None:
        self._pins.turn(longest)
        if self._port_fault:
            raise BenchError(f"the rig's RS-485 adapter {self._port_fault}")
        for key, _ in self._selector.select(0):
            key.data()

    def _changed(self, channel: Channel, on: bool) -> None:
        output = self._reads[channel].gateway
        if self.plant_connected or output == self._beat:
            self._heard.append(Drive(output, on))
