"""What a point's contacts prove. This is the only place that can produce an end position.

Each question is put to one machine after another, and stops at the first that settles it. That is
what lets the exhaustive search take any number of machines.
"""

from collections.abc import Container, Iterator
from itertools import starmap

from gateway.elements.distrust import Suspect
from gateway.elements.logic import Circuit, Contacts, Relay, made, released, senses
from gateway.elements.point.design import Contactors, Detection, End, PointDesign
from gateway.frozen import frozen


@frozen
class Indication:
    end: End | None = None
    """Every machine proves this end, none detects the other, and WR or the memory agrees."""
    unintended: bool = False
    """A machine reports trailing or, at rest, lies opposite to WR or to the remembered end."""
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


def detects(detection: Detection, end: End, contacts: Contacts) -> bool:
    return (
        made(detection.of(end), contacts) is True
        and made(detection.of(end.opposite), contacts) is False
    )


def is_doubted(design: PointDesign, circuit: Circuit, suspects: Container[Suspect]) -> bool:
    return bool(suspects) and any(doubts(design, circuit, suspects))


def proves(
    design: PointDesign, part: Detection, end: End, contacts: Contacts, suspects: Container[Suspect]
) -> bool:
    """Whether an end is detected, by contacts that are trusted."""
    return detects(part, end, contacts) and not is_doubted(design, part.of(end), suspects)


def both_ends(detection: Detection, contacts: Contacts) -> bool:
    return bool(made(detection.normal, contacts) and made(detection.reverse, contacts))


def is_down(design: PointDesign, relay: Relay, contacts: Contacts) -> bool:
    """One that is picked by itself must prove down whatever a contact that it borrows says."""
    return released(design.own[relay.up] if relay in design.singles else relay.up, contacts)


def are_down(design: PointDesign, relays: tuple[Relay, ...], contacts: Contacts) -> bool:
    return all(is_down(design, relay, contacts) for relay in relays)


def are_up(relays: tuple[Relay, ...], contacts: Contacts) -> bool:
    return all(made(relay.up, contacts) for relay in relays)


def is_called(design: PointDesign, end: End, contacts: Contacts) -> bool:
    """Whether WR or a direction contactor may be sending the motors towards an end."""
    if isinstance(design.drive, Contactors):
        return bool(made(design.own[design.drive.of(end).up], contacts))
    return bool(design.control and made(design.own[design.control.of(end)], contacts))


def fed_towards(design: PointDesign, contacts: Contacts) -> End | None:
    """The end whose direction contactor alone is up, with the lock and the isolator."""
    called = [end for end in End if is_called(design, end, contacts)]
    cuts = filter(None, (design.lock, design.isolator))
    return called[0] if len(called) == 1 and all(made(x.up, contacts) for x in cuts) else None


def any_detects(design: PointDesign, end: End, contacts: Contacts) -> bool:
    return any(detects(each.detection, end, contacts) for each in design.machines)


def agreed(design: PointDesign, contacts: Contacts) -> End | None:
    """The end that some machine detects, while none detects the other."""
    ends = [end for end in End if any_detects(design, end, contacts)]
    return ends[0] if len(ends) == 1 else None


def indicate(
    design: PointDesign,
    contacts: Contacts,
    suspects: Container[Suspect],
    remembered: End | None = None,
    *,
    at_rest: bool,
) -> Indication:
    if any(made(circuit, contacts) for circuit in design.trailing):
        return Indication(unintended=True)
    seen = lie(design, contacts, suspects, remembered)
    return Indication() if seen.unintended and not at_rest else seen


def lie(
    design: PointDesign, contacts: Contacts, suspects: Container[Suspect], remembered: End | None
) -> Indication:
    """What a point at rest indicates, leaving aside its trailing contacts."""
    wr, drive = design.control, design.drive
    control = detected(wr, contacts) if wr else remembered or agreed(design, contacts)
    if control is None or None in contacts.values():
        return Indication()
    if any_detects(design, control.opposite, contacts):
        return Indication(unintended=True)
    if isinstance(drive, Contactors) and not is_down(design, drive.of(control.opposite), contacts):
        return Indication()
    if wr and is_doubted(design, wr.of(control), suspects):
        return Indication()
    machines = design.machines
    if all(proves(design, each.detection, control, contacts, suspects) for each in machines):
        return Indication(end=control)
    degraded = all(
        proves(design, each.detection, control, contacts, suspects)
        if each.crucial
        else not both_ends(each.detection, contacts)
        for each in machines
    )
    return Indication(degraded=control if degraded else None)
