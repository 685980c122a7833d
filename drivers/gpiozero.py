"""A Raspberry Pi's header through one of gpiozero's pin factories. Inputs are polled."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from functools import cache, partial
from importlib import import_module
from typing import Any

from drivers import pi_header
from drivers.device import BadKey, Device, DeviceError, Line, Lines, Listener, Loop
from drivers.library import needing
from drivers.supervision import POLL, Connection, Supervisor, check_poll, take_and_release, turn_off

# Each factory's class and the package behind it. pigpio is left out: it blocks on a socket.
_FACTORIES = {
    "lgpio": ("LGPIOFactory", "lgpio"),
    "rpigpio": ("RPiGPIOFactory", "RPi.GPIO"),
    "native": ("NativeFactory", "gpiozero>=2"),
    "mock": ("MockFactory", "gpiozero>=2"),
}
_DIRECTION_BEFORE_LEVEL = ("lgpio", "native")


@dataclass(frozen=True, slots=True)
class Gpiozero:
    factory: str
    bias: bool = True
    poll: timedelta = POLL

    def __post_init__(self) -> None:
        object.__setattr__(self, "factory", self.factory.lower())
        if self.factory not in _FACTORIES:
            raise BadKey("factory", f"must be one of {', '.join(_FACTORIES)}")
        check_poll(self.poll)

    def locate(self, line: str, *, output: bool) -> Hashable:
        return pi_header.place(line)

    def check(self, outputs: Lines, inputs: Lines) -> None:
        pi_header.check_inputs(inputs)
        if self.factory in _DIRECTION_BEFORE_LEVEL and any(line.active_low for line in outputs):
            raise DeviceError(
                f"gpiozero's {self.factory} factory would pick an active-low relay for a moment "
                "at start: use driver gpiod, or factory rpigpio"
            )

    def on_at_power_on(self, output: Line) -> bool:
        return pi_header.on_at_power_on(output)

    def open(self, outputs: Lines, inputs: Lines, loop: Loop, listener: Listener) -> Device:
        connect = partial(_Pins, self, outputs, inputs)
        return Supervisor("gpiozero", connect, self.poll, loop, listener)

    def make_safe(self, outputs: Lines) -> None:
        take_and_release("gpiozero", (partial(_Pins, self, [line], []) for line in outputs))


@cache
def pin_factory(name: str) -> Any:
    """One for the process, and never closed: closing it would let every output float."""
    class_name, requirement = _FACTORIES[name]
    with needing("gpiozero>=2"):
        import_module("gpiozero")
    try:
        with needing(requirement):
            return getattr(import_module(f"gpiozero.pins.{name}"), class_name)()
    except DeviceError:
        raise
    except Exception as error:
        raise DeviceError(f"gpiozero's {name} factory cannot run here: {error}") from error


class _Pins(Connection):
    """Bare pins, because gpiozero's devices let theirs float when closed or collected."""

    def __init__(self, driver: Gpiozero, outputs: Lines, inputs: Lines) -> None:
        pin = pin_factory(driver.factory).pin
        self._outputs = {line.name: (pin(pi_header.pin(line.name)), line) for line in outputs}
        self._inputs = [(pin(pi_header.pin(line.name)), line) for line in inputs]
        for output, line in self._outputs.values():
            output.output_with_state(line.active_low)
        for contact, line in self._inputs:
            pull = "up" if line.active_low else "down"
            # A pin with a resistor on the board refuses any other pull, even none.
            contact.input_with_pull(pull if driver.bias else contact.info.pull or "floating")

    def read(self) -> Iterator[dict[str, bool]]:
        yield {line.name: bool(pin.state) != line.active_low for pin, line in self._inputs}

    def write(self, line: str, on: bool) -> None:
        pin, wiring = self._outputs[line]
        pin.state = on != wiring.active_low

    def close(self) -> None:
        turn_off(self, self._outputs)
