"""The `cab_bus` stanza: this cabinet's station on the RS-485 bus, and what it sends."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from gateway.config.stanzas.envelope import ENVELOPE_KEYS, read_envelope
from gateway.elements.signal.design import SignalDesign
from gateway.protocols.cab_bus import records
from gateway.protocols.cab_bus.frames import Role
from gateway.protocols.cab_bus.line import Slot
from gateway.protocols.cab_bus.settings import BusSettings
from gateway.protocols.sci.codec import identifier
from gateway.reading import values
from gateway.reading.nodes import Node, Stanza
from gateway.reading.terminals import Terminals
from gateway.settings.cabinet import CabSettings, Channel, ElementSettings
from gateway.times import MS, spoken

_BUS = {
    "baud": values.between(values.integer, 9600, 3_000_000),
    "guard": values.between(values.duration, 4 * MS, 50 * MS, "4ms and 50ms"),
    "first_search": values.duration,
    "missed_cycles": values.between(values.integer, 1, 3),
}
_SPEED = values.between(values.integer, 0, records.MAX_SPEED)
_LEAST_LATENCY, _MOST_LATENCY = 1 * MS, 16 * MS
"""Of a USB adapter, in low-latency mode and without it."""
_SENT_BY_ATP = {"signals": True, "points": True, "buttons": False}
_KEYS = ("port", "role", "kernel_rs485", "socket", *_BUS, *ENVELOPE_KEYS, *_SENT_BY_ATP)

Elements = Mapping[str, ElementSettings | None]
"""By name, with None for one that is faulty."""


def read_cab_bus(
    node: Node, points: Elements, signals: Elements, terminals: Terminals, folder: Path
) -> CabSettings | None:
    stanza = node.stanza(_KEYS)
    port = stanza["port"].read(folder.joinpath)
    bus = _bus(stanza)
    options = stanza.given({"kernel_rs485": values.boolean, "socket": folder.joinpath})
    speeds = {
        name: _speeds(entry, signal)
        for name, entry in stanza.optional("signals").entries().items()
        if (signal := entry.lookup("signal", name, signals))
    }
    sent = _points(stanza["points"], points) if "points" in stanza else ()
    buttons = _buttons(stanza.optional("buttons"), terminals)
    if port is None or bus is None:
        return None
    for key, by_atp in _SENT_BY_ATP.items():
        if key in stanza and by_atp is not bus.role.is_atp:
            stanza[key].report(f"only an {'ATP' if by_atp else 'MMI'} sends {key}, not {bus.role}")
    if terminals.bus_buttons and not bus.role.is_atp:
        terminals.bus_buttons[0].report(f"only an ATP receives buttons, not {bus.role}")
    settings = CabSettings(bus, port, speeds, sent, buttons, **options)
    _check_fit(stanza, settings)
    return settings


def _bus(stanza: Stanza) -> BusSettings | None:
    role = stanza["role"].read(values.member_of(Role))
    given = stanza.given(_BUS)
    bus = BusSettings(role or Role.ATP1)
    envelope = read_envelope(stanza, bus.envelope)
    if role is None or None in given.values():
        return None
    return replace(bus, envelope=envelope, **given)


def _speeds(node: Node, signal: ElementSettings) -> dict[str, int]:
    if not isinstance(signal.design, SignalDesign):
        return {}
    names = [aspect.name for aspect in signal.design.aspects]
    given = node.stanza(names, "aspect").given(dict.fromkeys(names, _SPEED))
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
            identifier(name)
        except ValueError as error:
            entry.report(str(error))
        else:
            if channel is not None:
                buttons[name] = channel
    return buttons


def _check_fit(stanza: Stanza, settings: CabSettings) -> None:
    bus = settings.bus
    states: tuple[records.State, ...] = (
        *map(records.SignalState, settings.signals),
        *map(records.PointState, settings.points),
        *map(records.ButtonState, settings.buttons),
    )
    if bus.longest_value < 1:
        stanza.at("guard", "baud").report(f"at {bus.baud} baud this guard leaves no room for data")
    elif not all(map(Slot(bus, bus.half_slot).add, map(records.encode, states))):
        stanza.at(*_SENT_BY_ATP).report(
            f"these {len(states)} records do not fit into half a slot, {bus.half_slot} bytes at "
            f"{bus.baud} baud; send fewer, or raise the baud rate"
        )
    else:
        _check_guard(stanza, bus)


def _check_guard(stanza: Stanza, bus: BusSettings) -> None:
    """The MMI's slot is late by a BP and the latency, and must still end before the next BP."""
    latency = bus.guard - bus.lateness - bus.wire_time(bus.empty_frame)
    node = stanza.at("guard", "baud")
    guard = f"at {bus.baud} baud a guard of {spoken(bus.guard)}"
    if latency < _LEAST_LATENCY:
        node.report(f"{guard} lets the MMI run into the next BP; lengthen it")
    elif latency < _MOST_LATENCY and "guard" not in stanza:
        node.warn(
            f"{guard} covers {latency // MS} ms of latency, and an adapter may have "
            f"{spoken(_MOST_LATENCY)}; set the guard"
        )
