"""A cabinet as a maintainer sees it, in plain values. Looking changes nothing."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import asdict
from typing import Any

from gateway.cabinet.cab.station import Cab
from gateway.cabinet.cabinet import Cabinet
from gateway.cabinet.controller import Controller
from gateway.cabinet.rail.guard import RailGuard
from gateway.elements.kinds import kind_of
from gateway.protocols.cab_bus import atp, mmi

View = dict[str, Any]
Age = Callable[[Hashable], float | None]
"""The seconds since an input's channel, an alarm's key or a link's name last changed."""

_UNSERVED = ("off", atp.State.SEARCHING.value, mmi.State.WAITING.value)


def views(cabinet: Cabinet, age: Age) -> Iterator[tuple[str, View]]:
    """One thing at a time, with the list that it belongs to. The cabinet may run on in between."""
    for name, uplink in cabinet.uplinks.items():
        link: View = {"interlocking": uplink.settings.interlocking}
        link["counters"] = uplink.link.counters()
        link["lost_channels"] = uplink.link.lost_bearers() if uplink.up else []
        yield "links", {"name": name, "ok": uplink.up, "age": age(name), **link}
    for name in cabinet.settings.devices:
        yield "devices", {"name": name, "ok": name in cabinet.working}
    for controller in cabinet.controllers.values():
        yield "elements", _element(controller, age)
    if cabinet.cab:
        yield "cab_bus", _cab(cabinet.cab)
    if cabinet.rail:
        yield from _rail(cabinet.rail)
    for key, alarm in tuple(cabinet.alarms.items()):
        about = {"subject": alarm.subject, "kind": alarm.kind, "cause": alarm.text}
        yield "alarms", {**about, "age": age(key), "channels": list(map(str, alarm.channels))}


def _element(controller: Controller, age: Age) -> View:
    settings, element = controller.settings, controller.element
    raw, contacts = controller.debouncer.raw, controller.debouncer.contacts
    return {
        "name": settings.name,
        "type": settings.type_name,
        "link": settings.link,
        "ok": controller.pdi.established and not element.faults,
        "established": controller.pdi.established,
        **kind_of(settings.kind).view(element, contacts),
        "outputs": [
            {"name": name, "channel": str(wire), "on": name in controller.driven}
            for name, wire in settings.outputs.items()
        ],
        "inputs": [
            {"name": name, "channel": str(wire), "raw": raw[name], "made": contacts[name]}
            | {"age": age(wire)}
            for name, wire in settings.inputs.items()
        ],
    }


def _cab(cab: Cab) -> View:
    station = cab.station
    return {
        "role": str(station.settings.role),
        "ok": station.state not in _UNSERVED,
        "state": station.state,
        "peer": station.peer and str(station.peer),
        "counters": dict(station.counters),
        "heard": [{**asdict(each.state), "stale": each.stale} for each in cab.readings.values()],
    }


def _rail(rail: RailGuard) -> Iterator[tuple[str, View]]:
    causes = rail.blocks.unknown | rail.blocks.closed
    for number in rail.settings.blocks:
        yield "blocks", {"id": number, "ok": number not in causes, "cause": causes.get(number)}
    for name, detector in rail.blocks.detectors.items():
        yield "detectors", {"name": name, "ok": detector.reporting}
