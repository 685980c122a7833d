"""The parts and contacts that a point's alarms name. Only whether there is a fault decides."""

from collections.abc import Container, Sequence

from gateway.elements.distrust import Suspect
from gateway.elements.fault import Fault, Trouble, astray, distrusted, metered
from gateway.elements.logic import Contacts, Relay, inputs_of, made
from gateway.elements.point.design import Contactors, Detection, End, PointDesign
from gateway.elements.point.detection import (
    agreed,
    both_ends,
    detected,
    doubts,
    is_doubted,
    is_down,
)


def contradiction(design: PointDesign, contacts: Contacts) -> Fault | None:
    """A machine that detects both ends, and so must not be run.

    One of its contacts is shorted. As soon as the sound one opened, that one would prove an
    arrival, and the motor would be cut with the blades in mid-stroke.
    """
    for machine, own in design.own_machines:
        if both_ends(own, contacts):
            ends = own.normal, own.reverse
            return Fault(
                Trouble.BOTH_ENDS, (machine.name,), metered(contacts, *ends), inputs_of(*ends)
            )
    return None


def trailing(design: PointDesign, contacts: Contacts) -> Fault | None:
    trailed = any(made(circuit, contacts) for circuit in design.trailing)
    return _of_trailed(design, contacts) if trailed else None


def _of_trailed(design: PointDesign, contacts: Contacts) -> Fault:
    told = {x.name: x.trailed for x in design.machines if x.trailed and made(x.trailed, contacts)}
    seen, wrong = metered(contacts, *told.values()), astray(contacts, *told.values(), up=False)
    return Fault(Trouble.TRAILED, tuple(told), seen, wrong)


def distrust_of(design: PointDesign, end: End, suspects: Container[Suspect]) -> Fault | None:
    doubted = any(is_doubted(design, each.of(end), suspects) for each in design.detections)
    return _of_doubted(design, end, suspects) if doubted else None


def _of_doubted(design: PointDesign, end: End, suspects: Container[Suspect]) -> Fault:
    circuits = (each.of(end) for each in design.detections)
    return distrusted([x for each in circuits for x in doubts(design, each, suspects)])


def of_relays(
    kind: Trouble, design: PointDesign, contacts: Contacts, relays: tuple[Relay, ...], *, up: bool
) -> Fault:
    """Of those among some relays that are not proven up, or down."""
    wrong = [
        x for x in relays if not (made(x.up, contacts) if up else is_down(design, x, contacts))
    ]
    return _naming(kind, design, contacts, wrong, up=up)


def _naming(
    kind: Trouble, design: PointDesign, contacts: Contacts, relays: Sequence[Relay], *, up: bool
) -> Fault:
    owners = {each.contactor: f"{each.name} contactor" for each in design.machines}
    owners |= {design.lock: "lock relay", design.isolator: "isolator"}
    if isinstance(design.drive, Contactors):
        owners |= {design.drive.of(end): f"{end.value} contactor" for end in End}
    circuits = [relay.up for relay in relays]
    seen, wrong = metered(contacts, *circuits), astray(contacts, *circuits, up=up)
    return Fault(kind, tuple(owners[x] for x in relays), seen, wrong, time=design.prove_time)


def of_direction(kind: Trouble, design: PointDesign, contacts: Contacts, end: End) -> Fault:
    """Of WR, or of the contactor that stands in its place."""
    if isinstance(design.drive, Contactors):
        fault = _naming(kind, design, contacts, [design.drive.of(end)], up=True)
        return fault._replace(state=end.value)
    assert design.control
    near = design.control.of(end)
    seen = metered(contacts, near, design.control.of(end.opposite))
    # If it stands as it should, then it is not believed.
    wrong = amiss(design, design.control, contacts, end) or inputs_of(near)
    return Fault(kind, ("WR",), seen, wrong, state=end.value, time=design.prove_time)


def lateness(design: PointDesign, contacts: Contacts, end: End, distrust: Fault | None) -> Fault:
    fault = shortfall(Trouble.LATE, design, contacts, end)
    if not fault and distrust:
        fault = Fault(Trouble.UNPROVEN, state=end.value, cause=distrust)
    fault = fault or of_direction(Trouble.LATE, design, contacts, end)
    return fault._replace(time=design.move_timeout)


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


def detection_fault(
    design: PointDesign, contacts: Contacts, remembered: End | None, *, failed: bool
) -> Fault | None:
    """Why a point at rest, with every input readable, has no end position.

    Unless its last throw has `failed`, WR should lie where all the machines do.
    """
    if design.control is None:
        return _without_wr(design, contacts, remembered)
    if control := detected(design.control, contacts):
        return shortfall(Trouble.UNDETECTED, design, contacts, control)
    ends = design.control.normal, design.control.reverse
    lie, *others = {detected(each.detection, contacts) for each in design.machines}
    known = None if others or failed else lie
    wrong = amiss(design, design.control, contacts, known) if known else inputs_of(*ends)
    return Fault(Trouble.NEITHER_END, ("WR",), metered(contacts, *ends), wrong)


def _without_wr(design: PointDesign, contacts: Contacts, remembered: End | None) -> Fault | None:
    if remembered:
        return shortfall(Trouble.DISPLACED, design, contacts, remembered)
    if end := agreed(design, contacts):
        return shortfall(Trouble.APART, design, contacts, end)
    machines = design.machines
    opposed = any(detected(each.detection, contacts) for each in machines)
    circuits = [each.detection.of(end) for each in machines for end in End]
    kind, names = Trouble.OPPOSED if opposed else Trouble.NEITHER_END, (x.name for x in machines)
    return Fault(kind, tuple(names), metered(contacts, *circuits), inputs_of(*circuits))
