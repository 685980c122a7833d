"""The plant of track sections, taken from the wiring alone."""

from gateway.elements.track.design import ResetDesign, SectionDesign, TrainDetectionDesign
from hil_rig.kinds.circuits import front_of
from hil_rig.kinds.track.evaluator import EvaluatorWiring
from hil_rig.kinds.track.plant import CircuitWiring, TrackWiring
from hil_rig.plant.relays import Contact, RelayWiring


def wiring_of(design: TrainDetectionDesign) -> TrackWiring:
    return TrackWiring(tuple(map(_track_circuit, design.sections)))


def _track_circuit(section: SectionDesign) -> CircuitWiring:
    sides = (section.front, True), (section.back, False)
    contacts = tuple(Contact(name, frozenset({up})) for name, up in sides if name)
    evaluator = _evaluator(section.reset) if section.reset else None
    return CircuitWiring(RelayWiring(section.name, contacts), front_of(section.power), evaluator)


def _evaluator(reset: ResetDesign) -> EvaluatorWiring:
    back = (Contact(reset.back, frozenset({False})),) if reset.back else ()
    return EvaluatorWiring(RelayWiring(reset.coil, back), front_of(reset.resettable))
