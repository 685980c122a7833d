"""The plant of a point, taken from the wiring alone."""

from collections.abc import Set

from gateway.elements.logic import Relay, inputs_of
from gateway.elements.point.design import Contactors, Detection, PointDesign, Polarity, TwoCoils
from gateway.times import MS, SECOND
from hil_rig.kinds.circuits import contacts_of, leaves, relay_of
from hil_rig.kinds.point.machine import MachineWiring, Position
from hil_rig.kinds.point.plant import ControlWiring, DirectionWiring, PointWiring
from hil_rig.plant.relays import Contact, RelayWiring, State

LONGEST_TRAVEL = 3 * SECOND
DEBOUNCE = 30 * MS
"""A usual one, with the contact's bounce."""


def wiring_of(design: PointDesign) -> PointWiring:
    # A circuit may borrow another part's contact, as in "NKR and not WLR". The relays keep theirs.
    of_relays = set(inputs_of(*(relay.up for relay in (*design.directions, *design.unlock))))
    wr = design.control
    of_control = set(inputs_of(wr.normal, wr.reverse) if wr else ())
    running = design.move_timeout - last_start(design, RelayWiring("").pick + DEBOUNCE)
    # A third of the time-out leaves room for a reversal at the very end of a stroke.
    travel = max(min(running // 3, LONGEST_TRAVEL), design.min_travel)
    spread = max(min(travel // 5, (running - travel) // 2), 0)
    machines = tuple(
        MachineWiring(
            machine.name,
            _end_contacts(machine.detection, of_relays | of_control),
            relay_of(machine.contactor) if machine.contactor else None,
            travel + spread * index // len(design.machines),
            contacts_of(machine.trailed) if machine.trailed else (),
        )
        for index, machine in enumerate(design.machines)
    )
    of_machines = {contact.name for machine in machines for contact in machine.contacts}
    taken = of_relays | of_control | of_machines
    supply = () if design.able is None else contacts_of(design.able)
    return PointWiring(
        _control(design, of_relays),
        relay_of(design.lock) if design.lock else None,
        machines,
        tuple(contact for contact in supply if contact.name not in taken),
        isolator=relay_of(design.isolator) if design.isolator else None,
    )


def last_start(design: PointDesign, proving: int) -> int:
    """How long after the first motor the last starts, if each contactor takes so long to prove."""
    contactors = sum(each.contactor is not None for each in design.machines)
    return (contactors - 1) * (design.stagger + proving) if design.stagger else 0


def _control(design: PointDesign, of_relays: Set[str]) -> ControlWiring | DirectionWiring | None:
    contacts = _end_contacts(design.control, of_relays) if design.control else ()
    match design.drive:
        case Polarity(coil):
            return ControlWiring(None, coil, contacts)
        case TwoCoils(normal, reverse):
            return ControlWiring(normal, reverse, contacts)
        case Contactors(normal, reverse):
            return DirectionWiring(_contactor(normal, reverse), _contactor(reverse, normal))
    return None


def _contactor(relay: Relay, other: Relay) -> RelayWiring:
    """In "NWR and not RWR", the second contact is the other contactor's."""
    borrowed = {(name, False) for name, front in leaves(other.up) if front}
    own = (x for x in contacts_of(relay.up) if (x.name, True in x.made_in) not in borrowed)
    return RelayWiring(relay.coil, tuple(own))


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
