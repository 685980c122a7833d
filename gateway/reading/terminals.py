"""The `io` stanza: devices, and which element uses each of their lines."""

from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, fields
from datetime import timedelta
from pathlib import Path
from typing import Any

from drivers.catalogue import DRIVERS, driver_named
from drivers.device import BadKey, DeviceError, Driver, Fieldbus, Gpio, Line
from gateway.frozen import frozen
from gateway.problems import quoted
from gateway.reading import values
from gateway.reading.nodes import Convert, Node, Stanza
from gateway.settings.cabinet import CAB_BUS, DEAD_MAN, Channel, DeviceSettings
from gateway.times import spoken

_GROUPS = {"outputs": {True}, "inputs": {False}, "all": {True, False}}
_NO_PROOF = "a button of the MMI proves nothing: it can only be an input channel of generic_io"


@frozen
class _Use:
    line: str
    output: bool
    place: Hashable
    node: Node


@dataclass(slots=True)
class _Device:
    driver: Driver
    typed: Mapping[str, str]
    active_low: Node | None
    uses: list[_Use] = field(default_factory=list)


class Terminals:
    """Hands each line of each device to one user."""

    def __init__(self, io: Node, folder: Path) -> None:
        self._io = io
        self._devices = {name: _device(node, folder) for name, node in io.entries().items()}
        self._users: dict[Hashable, str] = {}
        self.bus_buttons: list[Node] = []
        """Where an input was wired to a button of the MMI."""
        self.complete = True
        """False once some wiring could not be read: a line may then only seem unused."""

    def claim(self, node: Node, user: str, *, output: bool, button: bool = False) -> Channel | None:
        """`button` admits a button of the MMI, which must never stand in for a proof."""
        channel = node.read(_channel)
        if channel is not None and channel.device == CAB_BUS:
            if output or not button:
                cause = "the cab bus has inputs only" if output else _NO_PROOF
                node.refuse(f"{user} is wired to {channel}, but {cause}")
                return None
            self.bus_buttons.append(node)
            return channel if self._take(node, user, channel, channel) else None
        device = None
        if channel is not None and not self._io.refused:
            device = node.lookup("device", channel.device, self._devices)
        if channel is None or device is None:
            self.complete = False
            return None
        try:
            place = device.driver.locate(channel.line, output=output)
        except ValueError as error:
            node.refuse(f"{user} is wired to {channel}: {error}")
            self.complete = False
            return None
        if not self._take(node, user, channel, place):
            return None
        device.uses.append(_Use(channel.line, output, place, node))
        return channel

    def devices(self) -> dict[str, DeviceSettings]:
        """The devices with the lines claimed from them."""
        settings = {}
        for name, device in self._devices.items():
            if device is not None:
                low = self._active_low(device)
                lines = [(use.output, Line(use.line, use.place in low)) for use in device.uses]
                outputs = tuple(line for output, line in lines if output)
                inputs = tuple(line for output, line in lines if not output)
                try:
                    device.driver.check(outputs, inputs)
                except DeviceError as error:
                    self._io.entries()[name].report(f"{name}: {error}")
                settings[name] = DeviceSettings(name, device.driver, outputs, inputs, device.typed)
        self._check_fieldbus(settings)
        return settings

    def check_gpio(self, devices: Mapping[str, DeviceSettings], *, dead_man: bool) -> None:
        """Warn of what a processor's pins do to their relays while no daemon drives them."""
        for name, settings in devices.items():
            driver, device = settings.driver, self._devices[name]
            if device is None or not isinstance(driver, Gpio) or not settings.outputs:
                continue
            if not dead_man:
                self._io.entries()[name].warn(
                    f"GPIO outputs can stay on after a crash or a hang, and there is no {DEAD_MAN} "
                    f"to cut the coils of {name}"
                )
            nodes = {use.line: use.node for use in device.uses if use.output}
            for line in filter(driver.on_at_power_on, settings.outputs):
                pull, others = ("down", "0 to 8") if line.active_low else ("up", "9 to 27")
                nodes[line.name].warn(
                    f"{name}/{line.name} is pulled {pull} at power-on, which would pick its relay; "
                    f"use one of GPIO {others}, or fit a resistor that holds it off"
                )

    def check_sampling(self, node: Node, inputs: Iterable[Channel], debounce: int) -> None:
        """A polled input must be seen twice, or one noisy sample would count as a made contact."""
        for name in dict.fromkeys(channel.device for channel in inputs):
            device = self._devices.get(name)
            poll: timedelta | None = getattr(device and device.driver, "poll", None)
            if poll is not None and poll >= timedelta(microseconds=debounce // 1000):
                node.report(
                    f"{node.name} has a debounce of {spoken(debounce)}, "
                    f"which must be longer than the poll of {name}"
                )

    def _check_fieldbus(self, devices: Mapping[str, DeviceSettings]) -> None:
        buses: dict[Hashable, dict[str, Fieldbus]] = {}
        for name, settings in devices.items():
            if not isinstance(settings.driver, Fieldbus):
                continue
            node = self._io.entries()[name]
            module: Fieldbus = settings.driver
            earlier = buses.setdefault((type(module), module.bus), {})
            try:
                for other in earlier:
                    module.check_neighbour(earlier[other])
            except DeviceError as error:
                node.report(f"{other} and {name}: {error}")
            earlier[name] = module
            if low := [line.name for line in settings.outputs if line.active_low]:
                node.warn(
                    f"{name} starts with its outputs low, which would pick the active-low relays "
                    f"on {', '.join(low)} at each power-on; wire them active high"
                )

    def _take(self, node: Node, user: str, channel: Channel, place: Hashable) -> bool:
        if place in self._users:
            node.refuse(f"{channel} is used twice: by {self._users[place]} and by {user}")
            self.complete = False
            return False
        self._users[place] = f"{user} (line {node.line})"
        return True

    def _active_low(self, device: _Device) -> set[Hashable]:
        node = device.active_low
        if node is None:
            return set()
        if isinstance(node.content, str):
            directions = node.read(_group) or set()
            return {use.place for use in device.uses if use.output in directions}
        used = {use.place for use in device.uses}
        low: set[Hashable] = set()
        for item in node.items():
            if (line := item.read(str)) is not None:
                places = _places(device.driver, line) & used
                if not places and self.complete:
                    # The line that was meant would be taken as active high, and be on when "off".
                    item.report(f"active_low lists {quoted(line)}, which no element uses")
                low |= places
        return low


def _places(driver: Driver, line: str) -> set[Hashable]:
    places = set()
    for output in (True, False):
        with suppress(ValueError):
            places.add(driver.locate(line, output=output))
    return places


def _group(text: str) -> set[bool]:
    if text.lower() not in _GROUPS:
        raise ValueError(f"{quoted(text)} is not outputs, inputs, all or a list such as [17, 27]")
    return _GROUPS[text.lower()]


def _channel(text: str) -> Channel:
    device, _, line = (part.strip() for part in text.partition("/"))
    if not device or not line:
        raise ValueError(f"{quoted(text)} is not a channel; write device/line")
    return Channel(device, line)


def _device(node: Node, folder: Path) -> _Device | None:
    if "/" in node.name:
        node.report(f"a device's name cannot hold a slash, as {node.name} does")
    if node.name == CAB_BUS:
        node.report(f"{CAB_BUS} names the buttons of the MMI; give the device another name")
    name = node.kind("driver", "driver", {name.lower(): name for name in DRIVERS})
    if name is None:
        return None
    kind = driver_named(name)
    schema = _schema(kind, folder)
    stanza = node.stanza(("driver", "active_low", *schema))
    driver = _driver(kind, stanza, schema)
    typed = {key: str(each.content) for key, each in stanza.entries.items() if key != "active_low"}
    return None if driver is None else _Device(driver, typed, stanza.entries.get("active_low"))


def _schema(kind: Any, folder: Path) -> dict[str, Convert[Any]]:
    converters: dict[object, Convert[Any]] = {
        str: str,
        int: values.integer,
        bool: values.boolean,
        Path: folder.joinpath,
        timedelta: lambda text: timedelta(microseconds=values.duration(text) // 1000),
    }
    return {each.name: converters[each.type] for each in fields(kind) if each.init}


def _driver(kind: type[Driver], stanza: Stanza, schema: dict[str, Convert[Any]]) -> Driver | None:
    optional = values.defaults_of(kind)
    given = {
        key: stanza[key].read(convert)
        for key, convert in schema.items()
        if key in stanza or key not in optional
    }
    try:
        # The default stands in for a faulty value, so that the lines can still be checked.
        sound = optional | {key: value for key, value in given.items() if value is not None}
        return kind(**sound) if schema.keys() <= sound.keys() else None
    except BadKey as error:
        stanza.at(error.key).report(f"{stanza.node.name}: {error}")
        return None
