"""A signal in the wiring table and in `status`."""

from collections.abc import Iterator
from typing import Any

from gateway.elements.logic import Contacts
from gateway.elements.signal.behaviour import Signal
from gateway.elements.signal.design import SignalDesign
from gateway.settings.cabinet import ElementSettings


def heading(design: SignalDesign, signal: ElementSettings) -> Iterator[str]:
    aspects = ", ".join(aspect.name for aspect in design.aspects)
    yield f"Signal {signal.name}: {signal.type_name} on link {signal.link}, shows {aspects}"


def view(signal: Signal, contacts: Contacts) -> dict[str, Any]:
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
