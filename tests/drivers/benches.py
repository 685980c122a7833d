"""The far side of each driver's terminals. A driver joins the contract with a bench in `BENCHES`.

A bench is made from `(tmp_path, monkeypatch)`, and speaks of electrical levels:

    driver               the driver under test
    outputs, inputs      two line names each
    library              (module, pip requirement), or None
    history()            [(line, level)] for every level that an output has taken
    apply(line, level)   put a level on an input
    crash(line, level)   leave an output as a killed daemon would
    fail(), mend()       take the device away, and bring it back
    tick()               do the far side's work; called between turns of the loop
    close()
"""

import errno
import socket
import sys
from contextlib import suppress
from types import SimpleNamespace

import can
import gpiod
from gpiozero.pins.local import LocalPiFactory
from gpiozero.pins.mock import MockPin

from drivers import unix_address, wire_format
from drivers.canopen.driver import Canopen
from drivers.gpiod import Gpiod
from drivers.gpiozero import Gpiozero, pin_factory
from drivers.rpi_gpio import RpiGpio
from drivers.wire import Wire
from tests.drivers import fake_can, fake_gpiod, fake_rpi_gpio
from tests.drivers.canopen_node import IoModule


class WireBench:
    outputs = inputs = ("WR_N", "WLR")
    library = None

    def __init__(self, tmp_path, monkeypatch):
        self.driver = Wire(tmp_path / "plant.sock")
        self.levels = {}
        self.received = []
        self.peer = None
        self.mend()

    def history(self):
        self.tick()
        return self.received

    def apply(self, line, level):
        self.levels[line] = level
        if self.peer:
            self.peer.sendall(wire_format.encode(line, level))

    def crash(self, line, level):
        """A killed daemon's socket closes, which leaves nothing on."""

    def fail(self):
        self.close()
        self.driver.socket.unlink()

    def mend(self):
        self.server = socket.socket(socket.AF_UNIX)
        with unix_address.address(self.driver.socket) as address:
            self.server.bind(address)
        self.server.listen()
        self.server.setblocking(False)

    def tick(self):
        with suppress(BlockingIOError, ConnectionError):
            if not self.peer and self.server.fileno() >= 0:
                self.peer, _ = self.server.accept()
                self.peer.setblocking(False)
                self.parser = wire_format.Parser()
                self.peer.sendall(
                    b"".join(map(wire_format.encode, self.levels, self.levels.values()))
                )
            while self.peer:
                data = self.peer.recv(4096)
                self.received += self.parser.feed(data)
                if not data:
                    self.hang_up()

    def hang_up(self):
        if self.peer:
            self.peer.close()
        self.peer = None

    def close(self):
        self.hang_up()
        self.server.close()


class PinBench:
    """What the benches of the GPIO drivers share. `board` holds the levels, by pin number."""

    outputs = ("17", "18")
    inputs = ("22", "23")

    def history(self):
        return [(str(pin), level) for pin, level in self.board.history]

    def apply(self, line, level):
        self.board.applied[int(line)] = level

    def crash(self, line, level):
        self.board.history.append((int(line), level))

    def fail(self):
        self.board.working = False

    def mend(self):
        self.board.working = True

    def tick(self):
        pass

    def close(self):
        pin_factory.cache_clear()


class GpiodBench(PinBench):
    driver = Gpiod("pinctrl-bcm2711")
    library = ("gpiod", "gpiod>=2")

    def __init__(self, tmp_path, monkeypatch):
        self.folder = tmp_path
        self.chips = {}
        self.add_chip("raspberrypi-exp-gpio")
        self.board = self.add_chip(self.driver.chip)
        monkeypatch.setattr("drivers.gpiod.DEVICES", tmp_path)
        monkeypatch.setattr(gpiod, "Chip", self.open_chip)

    def add_chip(self, label):
        path = self.folder / f"gpiochip{len(self.chips)}"
        path.touch()
        chip = self.chips[path] = fake_gpiod.Chip(label)
        return chip

    def open_chip(self, path):
        chip = self.chips.get((self.folder / path).resolve())
        if not (chip and chip.present):
            raise fake_gpiod.failure(errno.ENOENT)
        return chip

    def apply(self, line, level):
        self.board.apply(int(line), level)

    def fail(self):
        self.board.present = False

    def mend(self):
        self.board.present = True


class RpiGpioBench(PinBench):
    driver = RpiGpio()
    library = ("RPi", "RPi.GPIO")

    def __init__(self, tmp_path, monkeypatch):
        self.board = fake_rpi_gpio.GPIO()
        monkeypatch.setitem(sys.modules, "RPi", SimpleNamespace(GPIO=self.board))


class GpiozeroRpiGpioBench(RpiGpioBench):
    """gpiozero's real rpigpio factory, over the fake module."""

    driver = Gpiozero("rpigpio")

    def __init__(self, tmp_path, monkeypatch):
        super().__init__(tmp_path, monkeypatch)
        monkeypatch.setattr(LocalPiFactory, "_get_revision", lambda _: 0xA02082)
        monkeypatch.setattr(LocalPiFactory, "pins", {})

    def close(self):
        super().close()
        sys.modules.pop("gpiozero.pins.rpigpio", None)  # it holds on to this bench's board


class GpiozeroMockBench(PinBench):
    driver = Gpiozero("mock")
    library = ("gpiozero", "gpiozero>=2")

    def __init__(self, tmp_path, monkeypatch):
        board = self.board = SimpleNamespace(history=[], applied={}, working=True)

        class Pin(MockPin):
            def _get_state(self):
                self.check()
                return board.applied.get(self._number, super()._get_state())

            def _set_state(self, level):
                self.check()
                super()._set_state(level)
                board.history.append((self._number, bool(level)))

            def check(self):
                if not board.working:
                    raise fake_gpiod.failure(errno.EIO)

        pin_factory("mock").pin_class = Pin


class CanopenBench:
    driver = Canopen("can0", 5)
    outputs = ("DO2", "DO11")
    inputs = ("DI1", "DI16")
    library = ("can", "python-can")

    def __init__(self, tmp_path, monkeypatch):
        driven = self.driven = []

        class Recorded(IoModule):
            def drive(self, levels):
                super().drive(levels)
                driven.extend(levels.items())

        self.cable = fake_can.Cable(Recorded)
        self.module = self.cable.add(self.driver.node)
        driven.clear()  # the levels of power-on are not the driver's doing
        monkeypatch.setattr(can, "Bus", self.cable.open)

    def history(self):
        return [(line, level) for line, level in self.driven if line in self.outputs]

    def apply(self, line, level):
        self.module.set_input(line, level)

    def crash(self, line, level):
        self.module.drive({line: level})

    def fail(self):
        self.cable.up = False

    def mend(self):
        self.cable.up = True

    def tick(self):
        self.cable.step(0.01)

    def close(self):
        pass


BENCHES = [
    WireBench,
    GpiodBench,
    RpiGpioBench,
    GpiozeroRpiGpioBench,
    GpiozeroMockBench,
    CanopenBench,
]
