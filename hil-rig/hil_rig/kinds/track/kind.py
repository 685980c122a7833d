"""What train detection supplies to the rig."""

from gateway.elements.track.design import TrainDetectionDesign
from gateway.protocols.sci.messages import Interface
from hil_rig.kinds.kind import Kind
from hil_rig.kinds.track import judge, steps, trials, verbs, wiring

TRACK = Kind(
    design=TrainDetectionDesign,
    interface=Interface.TDS,
    wiring=wiring.wiring_of,
    relays=lambda element: (*element.parts, *element.outputs),  # a track relay goes by its section
    steps=steps.STEPS,
    acceptance=steps.ACCEPTANCE,
    replay=steps.REPLAY,
    in_words=verbs.in_words,
    watch=judge.SectionWatch,
    work=trials.SectionWork,
    pieces=trials.pieces_of,
    fault_words=trials.FAULT_WORDS,
    exploring=None,
)
