"""Warnings for a signal's type file whose names or codes suggest a slip."""

from gateway.elements.signal.design import Aspect, Colour, SignalDesign
from gateway.elements.signal.type_file.lamps import suggested_colour
from gateway.reading.nodes import Stanza

_STOP, _CAUTION = 0x01, 0x07
"""The meaning of these in byte 43 is the same wherever it is published."""


def warn_of_names(top: Stanza, design: SignalDesign) -> None:
    names = {lamp.name for lamp in design.lamps}
    for lamp in design.lamps:
        own = suggested_colour(lamp.name)
        for key, node in top["lamps"].entries()[lamp.name].entries().items():
            if key not in ("coil", "proof", "back", "up") or node.content == lamp.name:
                continue
            wire = str(node.content)
            its = wire if wire in names else own and suggested_colour(wire)
            if its and (wire in names or its != own):
                node.warn(
                    f"the {key} of {lamp.name} is {wire}, whose name suggests {its}; "
                    "are the wires crossed?"
                )
    for place, aspect in enumerate(design.aspects):
        if doubt := _doubt(aspect, design.aspects[:place]):
            top["aspects"].entries()[aspect.name].warn(f"{aspect.name} {doubt}; is that meant?")


def _doubt(aspect: Aspect, stricter: tuple[Aspect, ...]) -> str | None:
    plain = aspect.code[0] if set(aspect.code[1:]) == {0xFF} else None
    if stricter and plain == _STOP:
        return "has the code of stop, 0x01, but is not the first aspect"
    if _is_green(aspect) and plain in (_STOP, _CAUTION):
        return f"shows only green, but has the code of {'stop' if plain == _STOP else 'caution'}"
    green = next((each for each in stricter if _is_green(each) and not each.flashing), None)
    if green and not any(lamp.colour is Colour.GREEN for lamp in aspect.lamps):
        yellow = all(lamp.colour in (Colour.RED, Colour.YELLOW) for lamp in aspect.lamps)
        return f"is listed as less restrictive than the green {green.name}" if yellow else None
    return None


def _is_green(aspect: Aspect) -> bool:
    return all(lamp.colour is Colour.GREEN for lamp in aspect.lamps)
