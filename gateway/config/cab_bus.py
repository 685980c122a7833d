"""The `cab_bus` section: this cabinet's station on the RS-485 bus, and what it sends."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from gateway.config import values
from gateway.config.devices import Terminals
from gateway.config.envelope import ENVELOPE_KEYS, read_envelope
from gateway.config.nodes import Node, Section
from gateway.config.settings import CabSettings, Channel, ElementSettings
from gateway.elements.signal_design import SignalDesign
from gateway.protocols.cab_bus import records
from gateway.protocols.cab_bus.frames import Role
from gateway.protocols.cab_bus.line import Slot
from gateway.protocols.cab_bus.settings import BusSettings
from gateway.times import MS, spoken

_BUS = {
    "baud": values.between(values.integer, 9600, 3_000_000),
    "guard": values.between(values.duration, 4 * MS, 50 * MS, "4ms and 50ms"),
    "first_search": values.duration,
    "missed_cycles": values.between(values.integer, 1, 3),
}
_LEAST_LATENCY, _MOST_LATENCY = 1 * MS, 16 * MS
"""Of a USB adapter, in low-latency mode and without it."""
_SENT_BY_ATP = {"signals": True, "points": True, "buttons": False}
_KEYS = ("port", "role", "kernel_rs485", "socket", *_BUS, *ENVELOPE_KEYS, *_SENT_BY_ATP)

Elements = Mapping[str, ElementSettings | None]
"""By name, with None for one that is faulty."""


def read_cab_bus(
    node: Node, points: Elements, signals: Elements, terminals: Terminals, folder: Path
) -> CabSettings | None:
    section = node.section(_KEYS)
    port = section["port"].read(folder.joinpath)
    bus = _bus(section)
    options: dict[str, Any] = section.given(
        {"kernel_rs485": values.boolean, "socket": folder.joinpath}
    )
    speeds = {
        name: _speeds(entry, signal)
        for name, entry in section.optional("signals").entries().items()
        if (signal := entry.lookup("signal", name, signals))
    }
    sent = _points(section["points"], points) if "points" in section else ()
    buttons = _buttons(section.optional("buttons"), terminals)
    if port is None or bus is None:
        return None
    for key, by_atp in _SENT_BY_ATP.items():
        if key in section and by_atp is not bus.role.is_atp:
            section[key].report(f"only an {'ATP' if by_atp else 'MMI'} sends {key}, not {bus.role}")
    if terminals.bus_buttons and not bus.role.is_atp:
        terminals.bus_buttons[0].report(f"only an ATP receives buttons, not {bus.role}")
    settings = CabSettings(bus, port, speeds, sent, buttons, **options)
    _check_fit(section, settings)
    return settings


def _bus(section: Section) -> BusSettings | None:
    role = section["role"].read(values.member_of(Role))
    given = section.given(_BUS)
    bus = BusSettings(role or Role.ATP1)
    envelope = read_envelope(section, bus.envelope)
    if role is None or None in given.values():
        return None
    return replace(bus, envelope=envelope, **given)


def _speeds(node: Node, signal: ElementSettings) -> dict[str, int]:
    if not isinstance(signal.design, SignalDesign):
        return {}
    names = [aspect.name for aspect in signal.design.aspects]
    given = node.section(names, "aspect").given(
        dict.fromkeys(names, values.between(values.integer, 0, records.MAX_SPEED))
    )
    speeds = {name: given[name] for name in names if given.get(name) is not None}
    for (name, speed), (freer, its_speed) in pairwise(speeds.items()):
        if speed > its_speed:
            node.warn(f"{name} allows {speed} km/h, more than {freer}, which is less restrictive")
    return speeds


def _points(node: Node, points: Elements) -> tuple[str, ...]:
    names = {name: item for item in node.items() if (name := item.read(str)) is not None}
    return tuple(name for name, item in names.items() if item.lookup("point", name, points))


def _buttons(node: Node, terminals: Terminals) -> dict[str, Channel]:
    buttons = {}
    for name, entry in node.entries().items():
        channel = terminals.claim(entry, f"button {name}", output=False)
        try:
            values.sci_name(name)
        except ValueError as error:
            entry.report(str(error))
        else:
            if channel is not None:
                buttons[name] = channel
    return buttons


def _check_fit(section: Section, settings: CabSettings) -> None:
    bus = settings.bus
    states: tuple[records.State, ...] = (
        *map(records.SignalState, settings.signals),
        *map(records.PointState, settings.points),
        *map(records.ButtonState, settings.buttons),
    )
    if bus.longest_value < 1:
        section.at("guard", "baud").report(f"at {bus.baud} baud this guard leaves no room for data")
    elif not all(map(Slot(bus, bus.half_slot).add, map(records.encode, states))):
        section.at(*_SENT_BY_ATP).report(
            f"these {len(states)} records do not fit into half a slot, {bus.half_slot} bytes at "
            f"{bus.baud} baud; send fewer, or raise the baud rate"
        )
    else:
        _check_guard(section, bus)


def _check_guard(section: Section, bus: BusSettings) -> None:
    """The MMI's slot is late by a BP and the latency, and must still end before the next BP."""
    latency = bus.guard - bus.lateness - bus.wire_time(bus.empty_frame)
    node = section.at("guard", "baud")
    guard = f"at {bus.baud} baud a guard of {spoken(bus.guard)}"
    if latency < _LEAST_LATENCY:
        node.report(f"{guard} lets the MMI run into the next BP; lengthen it")
    elif latency < _MOST_LATENCY and "guard" not in section:
        node.warn(
            f"{guard} covers {latency // MS} ms of latency, and an adapter may have "
            f"{spoken(_MOST_LATENCY)}; set the guard"
        )
