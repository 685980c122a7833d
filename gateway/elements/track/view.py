"""Track sections in the wiring table and in `status`."""

from collections.abc import Iterator
from typing import Any

from gateway.elements.logic import Contacts
from gateway.elements.track.behaviour import TrackSection, TrainDetection
from gateway.elements.track.design import SectionDesign, TrainDetectionDesign
from gateway.settings.cabinet import ElementSettings
from gateway.times import spoken


def heading(design: TrainDetectionDesign, element: ElementSettings) -> Iterator[str]:
    yield f"Train detection {element.name}: {element.type_name} on link {element.link}"
    yield from (f"  section {each.name}: {_section(each)}" for each in design.sections)


def _section(section: SectionDesign) -> str:
    if section.front is None:
        return "no relay, so never vacant"
    contacts = "front and back contacts" if section.back else "front contact"
    words = contacts + ", supply monitored" * bool(section.power)
    if reset := section.reset:
        modes = "FC-U or FC-C" if reset.resettable else "FC-U"
        words += f", reset for {spoken(reset.pulse)} by {modes}"
        words += ", reset relay proven down" * bool(reset.back)
    return words


def view(detection: TrainDetection, _: Contacts) -> dict[str, Any]:
    return {"kind": "train detection", "sections": list(map(_state, detection.sections.values()))}


def _state(section: TrackSection) -> dict[str, Any]:
    state: dict[str, Any] = {"name": section.design.name, "state": section.occupancy.value}
    if section.reset:
        state |= {"resetting": section.reset.fed, "resettable": section.resettable}
    return state
