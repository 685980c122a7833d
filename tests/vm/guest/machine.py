"""The guest's commands, its GPIO chips and its USB sockets."""

import itertools
import json
import subprocess
import time
from pathlib import Path


def sh(command):
    """Run a shell command that must succeed, and return what it prints."""
    done = subprocess.run(command, shell=True, capture_output=True, text=True)
    assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout.strip()


class Chip:
    """A gpio-sim chip, seen from its pins. Levels are electrical."""

    def __init__(self, label, lines=32):
        device = Path("/sys/kernel/config/gpio-sim", label)
        if not device.exists():
            (device / "bank").mkdir(parents=True)
            (device / "bank/num_lines").write_text(str(lines))
            (device / "bank/label").write_text(label)
            (device / "live").write_text("1")
            sh("udevadm settle")
        names = ((device / name).read_text().strip() for name in ("dev_name", "bank/chip_name"))
        self._folder = Path("/sys/devices/platform", *names)
        self._values = {}

    def level(self, line):
        if line not in self._values:
            self._values[line] = (self._folder / f"sim_gpio{line}/value").open("rb", buffering=0)
        self._values[line].seek(0)
        return self._values[line].read(1) == b"1"

    def pull(self, line, high):
        """Set an input's level, or the one that an output will take once it is released."""
        (self._folder / f"sim_gpio{line}/pull").write_text("pull-up" if high else "pull-down")

    def close(self):
        for file in self._values.values():
            file.close()


class Usb:
    """Plugs an FTDI adapter into the guest, wired to the one that the rig has."""

    RIG = "/dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL_RIG-if00-port0"
    GATEWAY = RIG.replace("RIG", "BUS")

    def __init__(self):
        self._monitor = Path("/dev/virtio-ports/monitor").open("r+b", buffering=0)  # noqa: SIM115
        self._names = (f"bus{number}" for number in itertools.count())
        self._plugged = None
        self._ask("qmp_capabilities")

    def plug(self):
        self._plugged = name = next(self._names)
        pair = {"addr": {"type": "unix", "data": {"path": "pair.sock"}}, "server": False}
        self._ask("chardev-add", id=name, backend={"type": "socket", "data": pair})
        adapter = {"driver": "usb-serial", "serial": "BUS", "always-plugged": True}
        self._ask("device_add", id=name, chardev=name, **adapter)

    def unplug(self):
        if name := self._plugged:
            self._plugged = None
            self._ask("device_del", id=name)
            # QEMU lets go of a deleted device's port later, in a thread of its own.
            while "is busy" in str(answer := self._try("chardev-remove", id=name)):
                time.sleep(0.01)
            assert "return" in answer, answer

    def _ask(self, command, **arguments):
        answer = self._try(command, **arguments)
        assert "return" in answer, answer

    def _try(self, command, **arguments):
        self._monitor.write(json.dumps({"execute": command, "arguments": arguments}).encode())
        answers = map(json.loads, self._monitor)
        return next(each for each in answers if "return" in each or "error" in each)
