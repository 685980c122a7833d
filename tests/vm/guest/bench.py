"""The rig's bench around the installed service, over the guest kernel's devices."""

import os
import subprocess
import tempfile
import time
from collections import deque
from contextlib import ExitStack, closing, suppress
from dataclasses import replace
from selectors import EVENT_READ, DefaultSelector

from serial import Serial

from gateway.cabinet.effects import BusWrite, Drive
from gateway.config.load import load
from gateway.settings.cabinet import Channel
from gateway.times import MS, SECOND
from hil_rig.bench.core import Bench
from hil_rig.bench.sockets.udp import UdpEnd
from hil_rig.kinds.far_end import interlockings_for
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.kinds.signal.verbs import aspect_of, show
from hil_rig.kinds.table import derive
from tests.vm.guest import service
from tests.vm.guest.machine import Usb
from tests.vm.guest.terminals import terminals_of

POLL = 10 * MS


class ServiceBench(Bench):
    """Writes the service's configuration. Each machine takes `travel` from end to end."""

    def __init__(self, cabinet, *, travel=2 * SECOND, usb=None):
        service.CONFIG.write_text(cabinet)
        settings = load(service.CONFIG)
        point = derive(settings)["W21"]
        machines = tuple(replace(each, travel=travel) for each in point.machines)
        self.harness = ServiceHarness(settings, usb)
        wirings = derive(settings) | {"W21": replace(point, machines=machines)}
        super().__init__(settings, self.harness, 0, wirings, interlockings_for(settings, 0))

    def attempt(self, command, within=300 * SECOND):
        """Run a shell command while the plant and the link live on. Gives its status and words."""
        with tempfile.TemporaryFile("w+") as words:
            child = subprocess.Popen(command, shell=True, stdout=words, stderr=words)
            self.run_until(lambda: child.poll() is not None, within, command)
            words.seek(0)
            return child.returncode, words.read().strip()

    def sh(self, command):
        status, words = self.attempt(command)
        assert status == 0, f"{command}\n{words}"
        return words

    @property
    def fed(self):
        return self._field.fed

    def show_unit(self, name):
        return service.show(name, self.sh)

    def start(self):
        self.sh("systemctl start fieldgate")
        self.connect()
        self.run_until(
            lambda: position_of(self, "W21") == "normal" and aspect_of(self, "S1") == "stop"
        )

    def throw(self, end):
        move(self, "W21", end)
        self.run_until(lambda: position_of(self, "W21") == end and not self.coils("W21"))
        assert self.plant["W21"].position.name.lower() == end

    def clear(self):
        show(self, "S1", "proceed")
        self.run_until(lambda: aspect_of(self, "S1") == "proceed")
        assert self.plant["S1"].lit == {"green"}


class ServiceHarness:
    """Its clock is the monotonic one, as systemd's is. It polls the outputs."""

    def __init__(self, settings, usb):
        self.log = deque()
        self.on = set()
        """The outputs that are on, by channel."""
        self.beats = []
        """The times at which the dead-man's line changed."""
        self._settings = settings
        self._usb = usb
        self._heard = []
        self._open = ExitStack()
        self._selector = self._open.enter_context(DefaultSelector())
        self._links = {
            name: UdpEnd(each, self._selector, self._heard.append)
            for name, each in settings.links.items()
        }
        self.terminals = {
            name: self._open.enter_context(closing(terminals_of(each)))
            for name, each in settings.devices.items()
        }

    @property
    def now(self):
        return time.monotonic_ns()

    def open(self):
        for link in self._links.values():
            self._open.enter_context(closing(link)).open()
        if self._settings.cab:
            self._port = self._open.enter_context(Serial(Usb.RIG, self._settings.cab.bus.baud))
            self._port.set_low_latency_mode(True)
            self._selector.register(self._port, EVENT_READ, self._read_bus)
            self._open.callback(self._usb.unplug)

    def wait(self, until):
        for key, _ in self._selector.select(min(until - self.now, POLL) / SECOND):
            key.data()
        for device in self._settings.devices.values():
            for line in device.outputs:
                on = self.terminals[device.name].level(line.name) != line.active_low
                self._see(Channel(device.name, line.name), on)
        heard = self._heard.copy()
        self._heard.clear()
        return heard

    def send(self, link, channel, data):
        self._links[link].send(channel, data)

    def send_bus(self, data):
        with suppress(BlockingIOError):
            os.write(self._port.fileno(), data)

    def sense(self, device, levels):
        low = {line.name for line in self._settings.devices[device].inputs if line.active_low}
        for line, made in levels.items():
            self.terminals[device].set_input(line, made != (line in low))

    def unplug(self, _):
        self._usb.unplug()

    def replug(self, _):
        self._usb.plug()

    def stop(self):
        subprocess.run(["systemctl", "stop", "fieldgate"], stderr=subprocess.DEVNULL)

    def close(self):
        self._open.close()

    def _see(self, channel, on):
        if on != (channel in self.on):
            self.on ^= {channel}
            if self._settings.dead_man and channel == self._settings.dead_man.output:
                self.beats.append(self.now)
            self._heard.append(Drive(channel, on))

    def _read_bus(self):
        with suppress(BlockingIOError):
            self._heard.append(BusWrite(os.read(self._port.fileno(), 4096)))
