"""One element as a maintainer sees it: each raw channel, and what the channels prove together."""

from collections.abc import Callable, Hashable
from typing import Any

from gateway.cabinet.controller import Controller
from gateway.elements.generic_io.behaviour import GenericIo
from gateway.elements.generic_io.output_channel import Demand
from gateway.elements.logic import AllOf, Circuit, Contacts, inputs_of, made
from gateway.elements.point.behaviour import Phase, Point
from gateway.elements.point.design import Detection, End
from gateway.elements.point.detection import detected
from gateway.elements.signal.behaviour import Signal
from gateway.elements.track.behaviour import TrainDetection


def element_view(controller: Controller, age: Callable[[Hashable], float | None]) -> dict[str, Any]:
    settings, element = controller.settings, controller.element
    raw, contacts = controller.debouncer.raw, controller.debouncer.contacts
    match element:
        case Point():
            own = _point(element, contacts)
        case Signal():
            own = _signal(element, contacts)
        case GenericIo():
            own = _generic_io(element)
        case _:
            assert isinstance(element, TrainDetection)
            own = _train_detection(element)
    return {
        "name": settings.name,
        "type": settings.type_name,
        "link": settings.link,
        "ok": controller.pdi.established and not element.alarms,
        "established": controller.pdi.established,
        **own,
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


def _point(point: Point, contacts: Contacts) -> dict[str, Any]:
    design, seen = point.design, point.indication
    undetected = "unintended" if seen.unintended else "no end position"
    return {
        "kind": "point",
        "state": seen.end.value if seen.end else undetected,
        "normal_is": design.normal_is.value,
        "moving_to": None if point.phase is Phase.REST else point.target.value,
        "able": point.inability is None,
        "combined": {
            "unlocked": _all(contacts, [relay.up for relay in design.unlock]),
            **{
                end.value: _all(contacts, [each.detection.of(end) for each in design.machines])
                for end in End
            },
        },
        "control": _detection(design.control, contacts),
        "machines": [
            {"name": each.name, **_detection(each.detection, contacts)} for each in design.machines
        ],
    }


def _all(contacts: Contacts, circuits: list[Circuit]) -> bool | None:
    return made(AllOf(tuple(circuits)), contacts)


def _detection(detection: Detection, contacts: Contacts) -> dict[str, Any]:
    end = detected(detection, contacts)
    names = {each.value: list(inputs_of(detection.of(each))) for each in End}
    return {"detected": end and end.value, "inputs": names}


def _signal(signal: Signal, contacts: Contacts) -> dict[str, Any]:
    picture = signal.picture
    lit = picture.aspect.name if picture.aspect else "no aspect"
    return {
        "kind": "signal",
        "state": "dark" if picture.dark else lit,
        "target": signal.target.name,
        "luminosity": signal.luminosity.value,
        "lamps": [
            {"name": each.name, "proof": each.proof, "lit": contacts[each.proof]}
            for each in signal.design.lamps
        ],
    }


def _generic_io(io: GenericIo) -> dict[str, Any]:
    words = {True: "on", False: "off", None: "disturbed"}
    outputs = [
        (name, "disturbed" if each.disturbed else (each.commanded or Demand.OFF).name.lower())
        for name, each in io.output_channels.items()
    ]
    inputs = [(name, words[each.value]) for name, each in io.input_channels.items()]
    return {
        "kind": "generic I/O",
        "channels": [
            {"name": name, "direction": direction, "state": state}
            for direction, channels in (("output", outputs), ("input", inputs))
            for name, state in channels
        ],
    }


def _train_detection(detection: TrainDetection) -> dict[str, Any]:
    sections = detection.sections.items()
    return {
        "kind": "train detection",
        "sections": [{"name": name, "state": each.occupancy.value} for name, each in sections],
    }
