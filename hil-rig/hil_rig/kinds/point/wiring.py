"""The plant of a point, taken from the wiring alone."""

from collections.abc import Set

from gateway.elements.logic import inputs_of
from gateway.elements.point.design import Detection, PointDesign, Polarity
from gateway.times import SECOND
from hil_rig.kinds.circuits import contacts_of, leaves, relay_of
from hil_rig.kinds.point.machine import MachineWiring, Position
from hil_rig.kinds.point.plant import ControlWiring, PointWiring
from hil_rig.plant.relays import Contact, State

LONGEST_TRAVEL = 3 * SECOND


def wiring_of(design: PointDesign) -> PointWiring:
    # A circuit may borrow another part's contact, as in "NKR and not WLR". The relays keep theirs.
    of_relays = set(inputs_of(*(relay.up for relay in design.unlock)))
    of_control = set(inputs_of(design.control.normal, design.control.reverse))
    # A third of the time-out leaves room for a reversal at the very end of a stroke.
    travel = max(min(design.move_timeout // 3, LONGEST_TRAVEL), design.min_travel)
    spread = min(travel // 5, (design.move_timeout - travel) // 2)
    machines = tuple(
        MachineWiring(
            machine.name,
            _end_contacts(machine.detection, of_relays | of_control),
            relay_of(machine.contactor) if machine.contactor else None,
            travel + spread * index // len(design.machines),
        )
        for index, machine in enumerate(design.machines)
    )
    of_machines = {contact.name for machine in machines for contact in machine.contacts}
    taken = of_relays | of_control | of_machines
    supply = () if design.able is None else contacts_of(design.able)
    drive, contacts = design.drive, _end_contacts(design.control, of_relays)
    return PointWiring(
        ControlWiring(None, drive.coil, contacts)
        if isinstance(drive, Polarity)
        else ControlWiring(drive.normal, drive.reverse, contacts),
        relay_of(design.lock),
        machines,
        tuple(contact for contact in supply if contact.name not in taken),
        isolator=relay_of(design.isolator) if design.isolator else None,
    )


def _end_contacts(detection: Detection, borrowed: Set[str]) -> tuple[Contact, ...]:
    """Contacts that serve the circuit of the end where the part lies, and otherwise break."""
    normal, reverse = dict(leaves(detection.normal)), dict(leaves(detection.reverse))
    contacts = []
    for name in inputs_of(detection.normal, detection.reverse):
        idle = not (normal.get(name) or reverse.get(name))
        made: dict[State, bool] = {
            Position.NORMAL: normal.get(name, idle),
            Position.REVERSE: reverse.get(name, idle),
            Position.BETWEEN: idle,
        }
        if name not in borrowed:
            contacts.append(Contact(name, frozenset(state for state in made if made[state])))
    return tuple(contacts)
