"""A cabinet as a maintainer sees it, in plain values. Looking changes nothing."""

from collections.abc import Callable, Hashable, Iterator
from typing import Any

from gateway.cabinet.cabinet import Cabinet
from gateway.cabinet.controller import Controller
from gateway.elements.kinds import kind_of

View = dict[str, Any]
Age = Callable[[Hashable], float | None]
"""The seconds since an input's channel, an alarm's key or a link's name last changed."""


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
        yield "cab_bus", cabinet.cab.view()
    if cabinet.rail:
        yield from cabinet.rail.views()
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
