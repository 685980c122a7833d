"""A Raspberry Pi's header through RPi.GPIO. Polled, because its edge detection is unreliable."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from functools import partial

from drivers import pi_header
from drivers.device import Device, DeviceError, Line, Lines, Listener, Loop
from drivers.library import needing
from drivers.supervision import POLL, Connection, Supervisor, check_poll, take_and_release, turn_off


@dataclass(frozen=True, slots=True)
class RpiGpio:
    bias: bool = True
    poll: timedelta = POLL

    def __post_init__(self) -> None:
        check_poll(self.poll)

    def locate(self, line: str, *, output: bool) -> Hashable:
        return pi_header.place(line)

    def check(self, outputs: Lines, inputs: Lines) -> None:
        pi_header.check_inputs(inputs)

    def on_at_power_on(self, output: Line) -> bool:
        return pi_header.on_at_power_on(output)

    def open(self, outputs: Lines, inputs: Lines, loop: Loop, listener: Listener) -> Device:
        connect = partial(_Pins, self, outputs, inputs)
        return Supervisor("RPi.GPIO", connect, self.poll, loop, listener)

    def make_safe(self, outputs: Lines) -> None:
        take_and_release("RPi.GPIO", (partial(_Pins, self, [line], []) for line in outputs))


class _Pins(Connection):
    def __init__(self, driver: RpiGpio, outputs: Lines, inputs: Lines) -> None:
        try:
            with needing("RPi.GPIO"):
                from RPi import GPIO
        except RuntimeError as error:
            raise DeviceError(f"RPi.GPIO cannot run here ({error}): use driver gpiod") from error
        self._gpio = GPIO
        self._outputs = {line.name: (pi_header.pin(line.name), line) for line in outputs}
        self._inputs = [(pi_header.pin(line.name), line) for line in inputs]
        GPIO.setwarnings(False)  # it would warn of the outputs that the last run left driven off
        GPIO.setmode(GPIO.BCM)
        for pin, line in self._outputs.values():
            GPIO.setup(pin, GPIO.OUT, initial=line.active_low)
        for pin, line in self._inputs:
            pull = GPIO.PUD_UP if line.active_low else GPIO.PUD_DOWN
            GPIO.setup(pin, GPIO.IN, pull_up_down=pull if driver.bias else GPIO.PUD_OFF)

    def read(self) -> Iterator[dict[str, bool]]:
        yield {line.name: self._gpio.input(pin) != line.active_low for pin, line in self._inputs}

    def write(self, line: str, on: bool) -> None:
        pin, wiring = self._outputs[line]
        self._gpio.output(pin, on != wiring.active_low)

    def close(self) -> None:
        # No `cleanup`: it would let the outputs float, and a floating pin may pick its relay.
        turn_off(self, self._outputs)
