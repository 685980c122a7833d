"""A cabinet's parts and telegrams, by the names that a test engineer gives them."""

import re
from collections.abc import Mapping
from typing import TypeVar

from gateway.protocols.sci.messages import Message
from gateway.settings.cabinet import CabinetSettings, ElementSettings

T = TypeVar("T")


def pick(kind: str, name: str, known: Mapping[str, T]) -> T:
    if name not in known:
        raise ValueError(f"there is no {kind} {name!r}, only {', '.join(known) or 'none'}")
    return known[name]


def owner(name: str, settings: CabinetSettings) -> ElementSettings:
    """The element of that name, or the one with such a part."""
    elements = settings.elements
    parts = {part: each for each in elements.values() for part in each.parts}
    return pick("element", name, {**elements, **parts})


def design_of(element: ElementSettings, kind: type[T], noun: str) -> T:
    if not isinstance(element.design, kind):
        raise ValueError(f"{element.name} is not {noun}")
    return element.design


def title_of(message: Message) -> str:
    return re.sub("(?<=.)(?=[A-Z])", " ", type(message).__name__).lower().replace("pdi", "PDI")


def designs_in(settings: CabinetSettings, kind: type[T]) -> dict[str, T]:
    """Those of one kind, by their elements' names."""
    return {name: x.design for name, x in settings.elements.items() if isinstance(x.design, kind)}
