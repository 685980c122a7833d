"""The plant that a cabinet's configuration describes, taken from its wiring alone.

Every input of a circuit becomes a contact of the part that the circuit proves: a front contact,
or a back contact under `not`. So the members of `all` and `any` move together until a fault
parts them.
"""

from collections.abc import Iterator, Mapping, Set

from gateway.elements.generic_io.design import GenericIoDesign
from gateway.elements.logic import Circuit, Not, Relay, inputs_of
from gateway.elements.pairing import InputDesign, Pairing
from gateway.elements.point.design import Detection, PointDesign, Polarity
from gateway.elements.signal.design import Lamp, SignalDesign
from gateway.elements.track.design import SectionDesign, TrainDetectionDesign
from gateway.settings.cabinet import CabinetSettings, Design
from gateway.times import SECOND
from hil_rig.plant.apparatus import Wiring
from hil_rig.plant.generic_io import PanelWiring
from hil_rig.plant.machine import MachineWiring
from hil_rig.plant.point import ControlWiring, PointWiring
from hil_rig.plant.relays import Contact, Position, RelayWiring, State
from hil_rig.plant.signal import LampWiring, SignalWiring
from hil_rig.plant.track import CircuitWiring, TrackWiring

LONGEST_TRAVEL = 3 * SECOND


def derive(settings: CabinetSettings) -> Mapping[str, Wiring]:
    """The wiring of each element, by name."""
    return {name: _wiring(each.design) for name, each in settings.elements.items()}


def _wiring(design: Design) -> Wiring:
    match design:
        case PointDesign():
            return _point(design)
        case SignalDesign():
            return _signal(design)
        case GenericIoDesign():
            return _panel(design)
        case TrainDetectionDesign():
            return TrackWiring(tuple(map(_track_circuit, design.sections)))


def _point(design: PointDesign) -> PointWiring:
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
            _relay(machine.contactor) if machine.contactor else None,
            travel + spread * index // len(design.machines),
        )
        for index, machine in enumerate(design.machines)
    )
    of_machines = {contact.name for machine in machines for contact in machine.contacts}
    taken = of_relays | of_control | of_machines
    supply = () if design.able is None else _contacts(design.able)
    drive, contacts = design.drive, _end_contacts(design.control, of_relays)
    return PointWiring(
        ControlWiring(None, drive.coil, contacts)
        if isinstance(drive, Polarity)
        else ControlWiring(drive.normal, drive.reverse, contacts),
        _relay(design.lock),
        machines,
        tuple(contact for contact in supply if contact.name not in taken),
        isolator=_relay(design.isolator) if design.isolator else None,
    )


def _relay(relay: Relay) -> RelayWiring:
    return RelayWiring(relay.coil, _contacts(relay.up))


def _contacts(circuit: Circuit) -> tuple[Contact, ...]:
    return tuple(Contact(name, frozenset({front})) for name, front in _leaves(circuit))


def _end_contacts(detection: Detection, borrowed: Set[str]) -> tuple[Contact, ...]:
    """Contacts that serve the circuit of the end where the part lies, and otherwise break."""
    normal, reverse = dict(_leaves(detection.normal)), dict(_leaves(detection.reverse))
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


def _leaves(circuit: Circuit, front: bool = True) -> Iterator[tuple[str, bool]]:
    """Read here and not by the gateway's own code, or a mistake in that would cancel out."""
    if isinstance(circuit, str):
        yield circuit, front
    elif isinstance(circuit, Not):
        yield from _leaves(circuit.term, not front)
    else:
        for term in circuit.terms:
            yield from _leaves(term, front)


def _signal(design: SignalDesign) -> SignalWiring:
    lamps = tuple(
        LampWiring(
            lamp.name,
            lamp.proof,
            RelayWiring(lamp.coil, _front(lamp.up)) if lamp.coil else None,
            cuts_stop=not _only_leads(lamp, design),
            back=lamp.back,
        )
        for lamp in design.lamps
    )
    dark = RelayWiring(design.dark_coil) if design.dark_coil else None
    dimmer = RelayWiring(design.dimmer.coil, _front(design.dimmer.proof)) if design.dimmer else None
    isolator = _relay(design.isolator) if design.isolator else None
    return SignalWiring(lamps, dark, dimmer, isolator=isolator)


def _front(contact: str | None) -> tuple[Contact, ...]:
    return (Contact(contact),) if contact else ()


def _only_leads(lamp: Lamp, design: SignalDesign) -> bool:
    """Whether the lamp never shows alone and is always lit first, as the second yellow is."""
    shown_in = [aspect.lamps for aspect in design.aspects if lamp in aspect.lamps]
    return all(len(lamps) > 1 and lamps[0] == lamp for lamps in shown_in)


def _panel(design: GenericIoDesign) -> PanelWiring:
    relays = (
        RelayWiring(coil, tuple(map(Contact, channel.monitors[index : index + 1])))
        for channel in design.output_channels
        for index, coil in enumerate(channel.coils)
    )
    return PanelWiring(tuple(relays), {each.name: _switch(each) for each in design.input_channels})


def _switch(channel: InputDesign) -> tuple[Contact, ...]:
    reference, *validation = channel.contacts
    made_in = frozenset({channel.pairing is not Pairing.ANTIVALENT})
    return Contact(reference), *(Contact(name, made_in) for name in validation)


def _track_circuit(section: SectionDesign) -> CircuitWiring:
    sides = (section.front, True), (section.back, False)
    contacts = tuple(Contact(name, frozenset({up})) for name, up in sides if name)
    return CircuitWiring(RelayWiring(section.name, contacts), _front(section.power))
