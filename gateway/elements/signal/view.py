"""A signal in the wiring table and in `status`."""

from collections.abc import Iterator
from typing import Any

from gateway.elements.logic import Contacts
from gateway.elements.signal.behaviour import Signal
from gateway.elements.signal.design import Lamp, SignalDesign
from gateway.settings.cabinet import ElementSettings


def heading(design: SignalDesign, signal: ElementSettings) -> Iterator[str]:
    aspects = ", ".join(aspect.name for aspect in design.aspects)
    yield f"Signal {signal.name}: {signal.type_name} on link {signal.link}, shows {aspects}"
    for each in design.indicators:
        shows = ", ".join(indication.name for indication in each.indications)
        yield f"Indicator {each.name}, in byte {each.byte}, shows {shows}"


def view(signal: Signal, contacts: Contacts) -> dict[str, Any]:
    picture = signal.picture
    lit = picture.aspect.name if picture.aspect else "no aspect"
    targets = signal.order.indications if signal.order else ()
    return {
        "kind": "signal",
        "state": "dark" if picture.dark else lit,
        "target": signal.target.name,
        "luminosity": signal.luminosity.value,
        "lamps": [_lamp(signal, each, contacts) for each in signal.design.lamps],
        "indicators": [
            {
                "name": part.design.name,
                "state": part.proven.name if part.proven else None,
                "target": target.name if target else None,
                "lamps": [
                    {**_lamp(signal, each.lamp, contacts), "shows": each.name}
                    for each in part.design.indications
                ],
            }
            for part, target in zip(signal.indicators, targets, strict=True)
        ],
    }


def _lamp(signal: Signal, lamp: Lamp, contacts: Contacts) -> dict[str, Any]:
    flashing, lit = signal.head.flashing, contacts[lamp.proof]
    if lit is not None and flashing and lamp in signal.design.lamps:
        lit = lamp in signal.head.target.lamps  # or every flash would be news
    elif lit and lamp.proof == signal.design.head_proof:
        unread = any(contacts[name] is None for name in signal.design.read_backs)
        lit = None if unread else lamp in signal.head.lit
    return {
        "name": lamp.name,
        "proof": lamp.proof,
        "lit": lit,
        "colour": lamp.colour.value,
        "place": list(lamp.place) if lamp.place else None,
        "flashing": lamp in flashing,
        "reserve": signal.filaments is not None and lamp.name in signal.filaments.on_reserve,
        "inputs": list(lamp.contacts),
    }
