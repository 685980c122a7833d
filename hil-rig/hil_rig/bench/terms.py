"""Between a test engineer's words, such as "reverse" and "caution", and SCI's."""

from collections.abc import Mapping
from typing import TypeVar

from gateway.elements.point.design import PointDesign, Side
from gateway.elements.signal.design import SignalDesign
from gateway.protocols.sci.messages import Position, SignalAspect
from gateway.settings.cabinet import CabinetSettings, ElementSettings

T = TypeVar("T")

NO_END_POSITION = "no end position"
NO_ASPECT = "no aspect"


def pick(kind: str, name: str, known: Mapping[str, T]) -> T:
    if name not in known:
        raise ValueError(f"there is no {kind} {name!r}, only {', '.join(known) or 'none'}")
    return known[name]


def owner(name: str, settings: CabinetSettings) -> ElementSettings:
    """The element of that name, or the one with such a part."""
    elements = settings.elements
    parts = {part: each for each in elements.values() for part in each.parts}
    return pick("element", name, {**elements, **parts})


def ends(point: ElementSettings) -> dict[str, Position]:
    if not isinstance(point.design, PointDesign):
        raise ValueError(f"{point.name} is not a point")
    if point.design.normal_is is Side.LEFT:
        return {"normal": Position.LEFT, "reverse": Position.RIGHT}
    return {"normal": Position.RIGHT, "reverse": Position.LEFT}


def position_name(point: ElementSettings, position: Position) -> str:
    names = {Position.NO_END: NO_END_POSITION, Position.UNINTENDED: "unintended"}
    return (names | {side: end for end, side in ends(point).items()})[position]


def aspect_codes(signal: ElementSettings) -> dict[str, bytes]:
    if not isinstance(signal.design, SignalDesign):
        raise ValueError(f"{signal.name} is not a signal")
    return {aspect.name: aspect.code for aspect in signal.design.aspects}


def aspect_name(signal: ElementSettings, aspect: SignalAspect) -> str:
    """A code that the signal's type does not have is given in hex."""
    names = {code: name for name, code in aspect_codes(signal).items()} | {b"\xff" * 6: NO_ASPECT}
    return "dark" if aspect.is_dark else names.get(aspect.code, aspect.code.hex())
