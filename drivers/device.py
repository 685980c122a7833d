"""The interface between the daemon and a device with relay outputs and contact inputs.

Levels are logical: True is a coil energised or a contact made, whatever the voltage.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import TYPE_CHECKING, Protocol, Self, TypeAlias, runtime_checkable

if TYPE_CHECKING:
    import asyncio

# By name only: `safe-state` imports the drivers, and a pin must not wait for asyncio.
Loop: TypeAlias = "asyncio.AbstractEventLoop"
Handle: TypeAlias = "asyncio.Handle"


class DeviceError(Exception):
    """A device cannot be used. The text names the cause and, where there is one, the cure."""


class BadKey(ValueError):
    """From a driver's constructor: which of its keys has a value that it cannot use."""

    def __init__(self, key: str, cause: str) -> None:
        super().__init__(f"{key} {cause}")
        self.key = key


@dataclass(frozen=True, slots=True)
class Line:
    name: str
    active_low: bool = False


Lines = Sequence[Line]


class Listener(Protocol):
    """Hears from a device. Calls come from the event loop, never from inside a `Device` call."""

    def sensed(self, levels: Mapping[str, bool]) -> None:
        """The device works, and these inputs have these levels, by line name.

        The first call after opening or after `lost` gives every input that can be read, even if
        there are none. Later calls give changes.
        """

    def lost(self, cause: str) -> None:
        """Every input is unknown. Every output is off, and stays off when the device returns."""


class Device(Protocol):
    """An open device. It never blocks, and after a fault it keeps trying to come back."""

    def write(self, line: str, on: bool) -> None:
        """Set an output, in the order of the calls. A device that is lost discards it."""

    def close(self) -> None:
        """Turn every output off and let go of the device. Never raises; may be repeated."""


class Driver(Protocol):
    """A frozen dataclass whose fields are the device's keys in the configuration."""

    def locate(self, line: str, *, output: bool) -> Hashable:
        """Where a line is, so that two names for one terminal compare equal.

        Touches no hardware. Raises `ValueError` with the cause if the device has no such line.
        """

    def check(self, outputs: Lines, inputs: Lines) -> None:
        """Raise `DeviceError` if the device cannot serve these lines. Touches no hardware."""

    def open(self, outputs: Lines, inputs: Lines, loop: Loop, listener: Listener) -> Device:
        """Take checked lines, every output off. Raises `DeviceError` if waiting cannot help."""

    def make_safe(self, outputs: Lines) -> None:
        """Drive these outputs off, with no event loop. May block; raises `DeviceError`."""


@runtime_checkable
class Gpio(Protocol):
    """A driver of the processor's own pins, which nothing turns off when the daemon dies."""

    def on_at_power_on(self, output: Line) -> bool:
        """Whether the pin is known to be pulled to its active level until it is first driven."""


@runtime_checkable
class Polled(Protocol):
    """A driver that keeps no edges, and so knows nothing of the time between two readings."""

    @property
    def poll(self) -> timedelta: ...


@runtime_checkable
class Fieldbus(Protocol):
    """A driver of one module among several on a bus. A module starts with its outputs low."""

    @property
    def bus(self) -> Hashable:
        """The same for all the modules on one bus."""

    def check_neighbour(self, other: Self) -> None:
        """Raise `DeviceError` if two modules cannot share their bus. Touches no hardware."""
