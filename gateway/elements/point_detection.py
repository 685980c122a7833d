"""What a point's contacts prove. This is the only place that can produce an end position."""

from dataclasses import dataclass

from gateway.elements.logic import Contacts, describe, made
from gateway.elements.point_design import Detection, End, PointDesign


@dataclass(frozen=True, slots=True)
class Indication:
    end: End | None = None
    """Every machine detects this end, none detects the other, and WR agrees."""
    unintended: bool = False
    """At rest, a machine lies opposite to WR: trailed, or cranked by hand."""
    degraded: End | None = None
    """All that `end` asks for holds, except that a machine which is not crucial detects nothing."""


def detected(detection: Detection, contacts: Contacts) -> End | None:
    """The end that is made while the other is open."""
    normal, reverse = made(detection.normal, contacts), made(detection.reverse, contacts)
    if normal is True and reverse is False:
        return End.NORMAL
    if reverse is True and normal is False:
        return End.REVERSE
    return None


def indicate(design: PointDesign, contacts: Contacts, *, at_rest: bool) -> Indication:
    control = detected(design.control, contacts)
    if control is None or None in contacts.values():
        return Indication()
    astray = [each for each in design.machines if detected(each.detection, contacts) is not control]
    if not astray:
        return Indication(end=control)
    if any(detected(each.detection, contacts) is control.opposite for each in astray):
        return Indication(unintended=at_rest)
    if any(each.crucial or made(each.detection.of(control.opposite), contacts) for each in astray):
        return Indication()
    return Indication(degraded=control)


def contradiction(design: PointDesign, contacts: Contacts) -> str | None:
    """Names a machine that detects both ends, and so must not be run.

    One of its contacts is shorted. As soon as the sound one opened, that one would prove an
    arrival, and the motor would be cut with the blades in mid-stroke.
    """
    for machine in design.machines:
        ends = machine.detection.normal, machine.detection.reverse
        if made(ends[0], contacts) and made(ends[1], contacts):
            return f"{machine.name} detects both ends ({describe(contacts, *ends)})"
    return None


def shortfall(design: PointDesign, contacts: Contacts, end: End) -> tuple[str, str]:
    """The machines that do not detect `end`, and the contacts that a maintainer needs to see."""
    short = [each for each in design.machines if detected(each.detection, contacts) is not end]
    arrived = [each for each in design.machines if each not in short]
    return " and ".join(each.name for each in short), describe(
        contacts,
        *(each.detection.of(which) for each in short for which in (end, end.opposite)),
        *(each.detection.of(end) for each in arrived),
    )


def detection_fault(design: PointDesign, contacts: Contacts) -> str | None:
    """Why a point at rest, with every input readable, has no end position."""
    control = detected(design.control, contacts)
    if control is None:
        states = describe(contacts, design.control.normal, design.control.reverse)
        return f"WR proves neither normal nor reverse ({states})"
    machines, states = shortfall(design, contacts, control)
    if not machines:
        return None
    return f"{machines} not detected {control.value}, where WR lies ({states})"
