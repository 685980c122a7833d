"""A point in the wiring table and in `status`."""

from collections.abc import Iterator
from typing import Any

from gateway.elements.logic import AllOf, AnyOf, Circuit, Contacts, inputs_of, made
from gateway.elements.point.behaviour import Point
from gateway.elements.point.design import Contactors, Detection, End, Machine, PointDesign
from gateway.elements.point.detection import detected
from gateway.elements.point.phases import Phase
from gateway.settings.cabinet import ElementSettings
from gateway.times import spoken


def heading(design: PointDesign, point: ElementSettings) -> Iterator[str]:
    timeout = spoken(design.move_timeout)
    moves = f"moves within {timeout}" if design.drive else "detection only"
    if design.stagger:
        moves += f", machines start {spoken(design.stagger)} apart"
    yield (
        f"Point {point.name}: {point.type_name} on link {point.link}, "
        f"normal is {design.normal_is.value}, {moves}"
    )


def view(point: Point, contacts: Contacts) -> dict[str, Any]:
    design, drive, seen = point.design, point.design.drive, point.indication
    undetected = "unintended" if seen.unintended else "no end position"
    return {
        "kind": "point",
        "state": seen.end.value if seen.end else undetected,
        "normal_is": design.normal_is.value,
        "moving_to": None if point.phase is Phase.REST else point.target.value,
        "driven": design.drive is not None,
        "able": point.inability is None,
        "combined": {
            "unlocked": _unlocked(design, contacts),
            **{
                end.value: _all(contacts, [each.detection.of(end) for each in design.machines])
                for end in End
            },
        },
        "control": _detection(design.control, contacts) if design.control else None,
        "direction": _direction(drive, contacts) if isinstance(drive, Contactors) else None,
        "machines": [_machine(each, contacts) for each in design.machines],
    }


def _unlocked(design: PointDesign, contacts: Contacts) -> bool | None:
    """With nothing else to pick, either direction contactor unlocks the point."""
    if design.unlock:
        return _all(contacts, [relay.up for relay in design.unlock])
    return made(AnyOf(tuple(relay.up for relay in design.directions)), contacts)


def _direction(drive: Contactors, contacts: Contacts) -> dict[str, Any]:
    proofs = {end.value: drive.of(end).up for end in End}
    return {
        end: {"up": made(x, contacts), "inputs": list(inputs_of(x))} for end, x in proofs.items()
    }


def _machine(machine: Machine, contacts: Contacts) -> dict[str, Any]:
    trailed = machine.trailed
    return {
        "name": machine.name,
        "part": machine.part.value,
        **_detection(machine.detection, contacts),
        "trailed": made(trailed, contacts) if trailed else False,
        "trailed_inputs": list(inputs_of(trailed)) if trailed else [],
    }


def _all(contacts: Contacts, circuits: list[Circuit]) -> bool | None:
    return made(AllOf(tuple(circuits)), contacts)


def _detection(detection: Detection, contacts: Contacts) -> dict[str, Any]:
    end = detected(detection, contacts)
    names = {each.value: list(inputs_of(detection.of(each))) for each in End}
    return {"detected": end and end.value, "inputs": names}
