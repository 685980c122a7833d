"""A point in the wiring table and in `status`."""

from collections.abc import Iterator
from typing import Any

from gateway.elements.logic import AllOf, Circuit, Contacts, inputs_of, made
from gateway.elements.point.behaviour import Phase, Point
from gateway.elements.point.design import Detection, End, PointDesign
from gateway.elements.point.detection import detected
from gateway.settings.cabinet import ElementSettings
from gateway.times import spoken


def heading(design: PointDesign, point: ElementSettings) -> Iterator[str]:
    yield (
        f"Point {point.name}: {point.type_name} on link {point.link}, "
        f"normal is {design.normal_is.value}, moves within {spoken(design.move_timeout)}"
    )


def view(point: Point, contacts: Contacts) -> dict[str, Any]:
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
