"""Track sections in the wiring table and in `status`."""

from collections.abc import Iterator
from typing import Any

from gateway.elements.logic import Contacts
from gateway.elements.track.behaviour import TrainDetection
from gateway.elements.track.design import SectionDesign, TrainDetectionDesign
from gateway.settings.cabinet import ElementSettings


def heading(design: TrainDetectionDesign, element: ElementSettings) -> Iterator[str]:
    yield f"Train detection {element.name}: {element.type_name} on link {element.link}"
    yield from (f"  section {each.name}: {_section(each)}" for each in design.sections)


def _section(section: SectionDesign) -> str:
    if section.front is None:
        return "no relay, so never vacant"
    contacts = "front and back contacts" if section.back else "front contact"
    return contacts + ", supply monitored" * bool(section.power)


def view(detection: TrainDetection, _: Contacts) -> dict[str, Any]:
    sections = detection.sections.items()
    return {
        "kind": "train detection",
        "sections": [{"name": name, "state": each.occupancy.value} for name, each in sections],
    }
