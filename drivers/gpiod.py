"""GPIO lines through the kernel's character device, with the gpiod library. The usual choice."""

import errno
from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from drivers import pi_header
from drivers.device import BadKey, Device, DeviceError, Line, Lines, Listener, Loop
from drivers.library import needing
from drivers.supervision import Connection, Supervisor, take_and_release, turn_off

if TYPE_CHECKING:
    from gpiod import Chip, EdgeEvent, LineSettings

DEVICES = Path("/dev")
_REREAD = timedelta(milliseconds=100)
_MOST_LINES = 64  # in one request to the kernel
_QUEUE = 1024  # the most edges that the kernel will keep for one request


@dataclass(frozen=True, slots=True)
class Gpiod:
    chip: str
    bias: bool = True

    def __post_init__(self) -> None:
        if not self.chip or self.chip.removeprefix("gpiochip").isdigit():
            raise BadKey(
                "chip",
                "must be a label such as pinctrl-bcm2711, or a path in /dev: "
                "chip numbers change from one kernel to the next",
            )

    def locate(self, line: str, *, output: bool) -> Hashable:
        if not line or not line.isprintable():
            raise ValueError(f"{line!r} is neither the offset nor the name of a line")
        number = pi_header.number(line)
        if self.chip in pi_header.CHIPS and number in pi_header.PINS:
            return pi_header.place(line)
        return (self.chip, line if number is None else number)

    def check(self, outputs: Lines, inputs: Lines) -> None:
        if len(outputs) + len(inputs) > _MOST_LINES:
            raise DeviceError(f"a gpiod device has at most {_MOST_LINES} lines: declare a second")
        if self.chip in pi_header.CHIPS:
            pi_header.check_inputs(inputs)

    def on_at_power_on(self, output: Line) -> bool:
        return self.chip in pi_header.CHIPS and pi_header.on_at_power_on(output)

    def open(self, outputs: Lines, inputs: Lines, loop: Loop, listener: Listener) -> Device:
        connect = partial(_Request, self, outputs, inputs) if outputs or inputs else _Unused
        return Supervisor(f"GPIO chip {self.chip}", connect, _REREAD, loop, listener)

    def make_safe(self, outputs: Lines) -> None:
        each = (partial(_Request, self, [line], []) for line in outputs)
        take_and_release(f"GPIO chip {self.chip}", each)


class _Request:
    def __init__(self, driver: Gpiod, outputs: Lines, inputs: Lines) -> None:
        with needing("gpiod>=2"):
            from gpiod.line import Value  # version 1 has no such module

        self._values = {False: Value.INACTIVE, True: Value.ACTIVE}
        with _open_chip(driver.chip) as chip:
            offsets = _free_offsets(chip, [*outputs, *inputs])
            self._outputs = {line.name: offsets[line.name] for line in outputs}
            self._inputs = {offsets[line.name]: line.name for line in inputs}
            settings = {line.name: _settings(line, output=True) for line in outputs}
            settings |= {line.name: _settings(line, bias=driver.bias) for line in inputs}
            self._request = chip.request_lines(
                {offsets[name]: setting for name, setting in settings.items()},
                consumer="fieldgate",
                event_buffer_size=_QUEUE,
            )
        self._started = False

    def fileno(self) -> int:
        return self._request.fd

    def read(self) -> Iterator[dict[str, bool]]:
        edges = self._edges()
        if self._started:  # a break that is over by now shows only in its edges
            for edge in edges:
                yield {self._inputs[edge.line_offset]: edge.event_type is edge.Type.RISING_EDGE}
        self._started = True
        # With no inputs this reads the outputs back, which still shows that the chip is there.
        offsets = [*self._inputs] or [*self._outputs.values()]
        values = zip(offsets, self._request.get_values(offsets), strict=True)
        yield {self._inputs[at]: bool(value) for at, value in values if at in self._inputs}

    def _edges(self) -> list["EdgeEvent"]:
        edges: list[EdgeEvent] = []
        while self._request.wait_edge_events(0):
            edges += self._request.read_edge_events(_QUEUE)
            if len(edges) >= _QUEUE:
                # A full queue drops its oldest edges, which may be another contact's only break.
                [(name, _)] = Counter(self._inputs[x.line_offset] for x in edges).most_common(1)
                raise OverflowError(f"line {name} changes faster than it can be read")
        return edges

    def write(self, line: str, on: bool) -> None:
        self._request.set_value(self._outputs[line], self._values[on])

    def close(self) -> None:
        try:
            turn_off(self, self._outputs)
        finally:
            self._request.release()


class _Unused(Connection):
    """A chip that is declared but not yet wired. The kernel refuses a request for no lines."""

    def read(self) -> Iterator[dict[str, bool]]:
        yield {}

    def write(self, line: str, on: bool) -> None:
        raise KeyError(line)

    def close(self) -> None:
        pass


def _settings(line: Line, *, output: bool = False, bias: bool = True) -> "LineSettings":
    """Outputs get a pull too: where it outlasts the request, it holds a released line off."""
    from gpiod import LineSettings
    from gpiod.line import Bias, Direction, Edge, Value

    towards_off = Bias.PULL_UP if line.active_low else Bias.PULL_DOWN
    return LineSettings(
        direction=Direction.OUTPUT if output else Direction.INPUT,
        edge_detection=Edge.NONE if output else Edge.BOTH,
        bias=towards_off if bias else Bias.DISABLED,
        active_low=line.active_low,
        output_value=Value.INACTIVE,
    )


def _open_chip(wanted: str) -> "Chip":
    from gpiod import Chip

    if wanted.startswith("/"):
        return Chip(wanted)
    matches, others = [], []
    for path in sorted(map(str, DEVICES.glob("gpiochip*"))):
        if Path(path).is_symlink():
            continue  # Raspberry Pi OS keeps a chip's old number as a link
        try:
            with Chip(path) as chip:
                label = chip.get_info().label
        except OSError as error:
            label = error.strerror or str(error)
        if label == wanted:
            matches.append(path)
        else:
            others.append(f"{path}: {label}")
    if len(matches) > 1:
        raise DeviceError(f"{' and '.join(matches)} are labelled {wanted}: give the chip's path")
    if not matches:
        raise OSError(f"no chip has this label ({', '.join(others) or 'there are no chips'})")
    return Chip(matches[0])


def _free_offsets(chip: "Chip", lines: Lines) -> dict[str, int]:
    label = chip.get_info().label
    names: dict[int, str] = {}
    for name in (line.name for line in lines):
        # On a Pi, GPIO17 is offset 17 whatever the device tree calls that line.
        number = pi_header.number(name) if name.isdigit() or label in pi_header.CHIPS else None
        try:
            info = chip.get_line_info(name if number is None else number)
        except (FileNotFoundError, ValueError):
            raise DeviceError(f"{label} has no line {name}") from None
        if info.offset in names:
            raise DeviceError(f"{names[info.offset]} and {name} are one line of the GPIO chip")
        if info.used:
            raise OSError(errno.EBUSY, f"line {name} is held by {info.consumer or 'the kernel'}")
        names[info.offset] = name
    return {name: offset for offset, name in names.items()}
