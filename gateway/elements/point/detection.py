"""What a point's contacts prove. This is the only place that can produce an end position."""

from collections.abc import Container, Iterator
from itertools import starmap

from gateway.elements.distrust import Suspect
from gateway.elements.fault import Fault, Trouble, astray, metered
from gateway.elements.logic import Circuit, Contacts, inputs_of, made, senses
from gateway.elements.point.design import Detection, End, PointDesign
from gateway.frozen import frozen


@frozen
class Indication:
    end: End | None = None
    """Every machine proves this end, none detects the other, and WR agrees."""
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


def doubts(
    design: PointDesign, circuit: Circuit, suspects: Container[Suspect]
) -> Iterator[Suspect]:
    """Those suspects that keep a circuit from proving anything."""
    own = design.own[circuit]
    if not isinstance(own, str) and (whole := Suspect(own, True)) in suspects:
        yield whole
    yield from (each for each in starmap(Suspect, senses(own)) if each in suspects)


def proven(
    design: PointDesign, detection: Detection, contacts: Contacts, suspects: Container[Suspect]
) -> End | None:
    """The end that is detected, by contacts that are trusted."""
    end = detected(detection, contacts)
    return None if end and suspects and any(doubts(design, detection.of(end), suspects)) else end


def both_ends(detection: Detection, contacts: Contacts) -> bool:
    return bool(made(detection.normal, contacts) and made(detection.reverse, contacts))


def indicate(
    design: PointDesign, contacts: Contacts, suspects: Container[Suspect], *, at_rest: bool
) -> Indication:
    control = detected(design.control, contacts)
    if control is None or None in contacts.values():
        return Indication()
    lies = [(each, detected(each.detection, contacts)) for each in design.machines]
    if any(end is control.opposite for _, end in lies):
        return Indication(unintended=at_rest)
    astray = [each for each, end in lies if end is None]
    if any(each.crucial or both_ends(each.detection, contacts) for each in astray):
        return Indication()
    if suspects:
        if proven(design, design.control, contacts, suspects) is None:
            return Indication()
        astray = [
            x for x in design.machines if proven(design, x.detection, contacts, suspects) is None
        ]
    if not astray:
        return Indication(end=control)
    return Indication() if any(each.crucial for each in astray) else Indication(degraded=control)


def contradiction(design: PointDesign, contacts: Contacts) -> Fault | None:
    """A machine that detects both ends, and so must not be run.

    One of its contacts is shorted. As soon as the sound one opened, that one would prove an
    arrival, and the motor would be cut with the blades in mid-stroke.
    """
    for machine, own in zip(design.machines, design.own_ends[1:], strict=True):
        if both_ends(own, contacts):
            ends = own.normal, own.reverse
            return Fault(
                Trouble.BOTH_ENDS, (machine.name,), metered(contacts, *ends), inputs_of(*ends)
            )
    return None


def amiss(
    design: PointDesign, detection: Detection, contacts: Contacts, end: End
) -> tuple[str, ...]:
    """The contacts that keep an end from being detected: its own open, or the other's made."""
    near, far = detection.of(end), detection.of(end.opposite)
    missing = () if made(near, contacts) else astray(contacts, near, up=True)
    return missing + (astray(contacts, design.own[far], up=False) if made(far, contacts) else ())


def shortfall(kind: Trouble, design: PointDesign, contacts: Contacts, end: End) -> Fault | None:
    """Of the machines that do not detect `end`. Those that do are its context."""
    short = [each for each in design.machines if detected(each.detection, contacts) is not end]
    if not short:
        return None
    seen = metered(
        contacts,
        *(each.detection.of(which) for each in short for which in (end, end.opposite)),
        *(each.detection.of(end) for each in design.machines),
    )
    wrong = tuple(x for each in short for x in amiss(design, each.detection, contacts, end))
    return Fault(kind, tuple(each.name for each in short), seen, wrong, state=end.value)


def detection_fault(design: PointDesign, contacts: Contacts, *, failed: bool) -> Fault | None:
    """Why a point at rest, with every input readable, has no end position.

    Unless its last throw has `failed`, WR should lie where all the machines do.
    """
    if control := detected(design.control, contacts):
        return shortfall(Trouble.UNDETECTED, design, contacts, control)
    ends = design.control.normal, design.control.reverse
    lie, *others = {detected(each.detection, contacts) for each in design.machines}
    known = None if others or failed else lie
    wrong = amiss(design, design.control, contacts, known) if known else inputs_of(*ends)
    return Fault(Trouble.NEITHER_END, ("WR",), metered(contacts, *ends), wrong)
