"""What train detection supplies to the rig."""

from gateway.elements.track.design import TrainDetectionDesign
from gateway.protocols.sci.messages import Interface
from hil_rig.kinds.kind import Kind
from hil_rig.kinds.track.acceptance import ACCEPTANCE
from hil_rig.kinds.track.judge import SectionWatch
from hil_rig.kinds.track.steps import REPLAY, STEPS
from hil_rig.kinds.track.storm import SectionWork
from hil_rig.kinds.track.trials import FAULT_WORDS, pieces_of
from hil_rig.kinds.track.verbs import in_words
from hil_rig.kinds.track.wiring import wiring_of

TRACK = Kind(
    design=TrainDetectionDesign,
    interface=Interface.TDS,
    wiring=wiring_of,
    relays=lambda element: element.parts,  # with no output, each goes by its section's name
    steps=STEPS,
    acceptance=ACCEPTANCE,
    replay=REPLAY,
    in_words=in_words,
    watch=SectionWatch,
    work=SectionWork,
    pieces=pieces_of,
    fault_words=FAULT_WORDS,
    exploring=None,
)
