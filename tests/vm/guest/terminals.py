"""The plant's side of each kind of device: its outputs to read, and its inputs to set."""

from contextlib import ExitStack

from tests.vm.guest.machine import Chip


class GpioPins:
    def __init__(self, device):
        self._chip = Chip(device.driver.chip)
        self._outputs = device.outputs
        for line in device.outputs:  # the resistors that hold each relay off
            self._chip.pull(line.name, line.active_low)

    def level(self, line):
        return self._chip.level(line)

    def set_input(self, line, high):
        self._chip.pull(line, high)

    def latch(self):
        """Be a Raspberry Pi, whose pins keep their levels when their process dies."""
        for line in self._outputs:
            self._chip.pull(line.name, self._chip.level(line.name))

    def close(self):
        self._chip.close()


class CanModule:
    def __init__(self, device):
        import can  # slow in the guest, and few tests need it

        from tests.drivers.canopen_node import IoModule, serving

        self._open = ExitStack()
        bus = can.Bus(interface="socketcan", channel=device.driver.channel, ignore_config=True)
        self._module = IoModule(device.driver.node, self._open.enter_context(bus).send)
        self._open.enter_context(serving(bus, self._module))

    def level(self, line):
        return self._module.outputs[line]

    def set_input(self, line, high):
        self._module.set_input(line, high)

    def latch(self):
        """A module keeps its levels as it is."""

    def close(self):
        self._open.close()


def terminals_of(device):
    return (GpioPins if hasattr(device.driver, "chip") else CanModule)(device)
