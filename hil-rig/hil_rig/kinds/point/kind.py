"""What a point supplies to the rig."""

from gateway.elements.point.design import PointDesign
from gateway.protocols.sci.messages import Interface
from hil_rig.kinds.kind import Kind
from hil_rig.kinds.point.acceptance import ACCEPTANCE
from hil_rig.kinds.point.explore.subject import EXPLORING
from hil_rig.kinds.point.judge import PointWatch
from hil_rig.kinds.point.steps import REPLAY, STEPS
from hil_rig.kinds.point.storm import PointWork
from hil_rig.kinds.point.trials import FAULT_WORDS, pieces_of
from hil_rig.kinds.point.verbs import bring_to_rest, in_words
from hil_rig.kinds.point.wiring import wiring_of

POINT = Kind(
    design=PointDesign,
    interface=Interface.P,
    wiring=wiring_of,
    steps=STEPS,
    acceptance=ACCEPTANCE,
    replay=REPLAY,
    in_words=in_words,
    bring_to_rest=bring_to_rest,
    watch=PointWatch,
    work=PointWork,
    pieces=pieces_of,
    fault_words=FAULT_WORDS,
    exploring=EXPLORING,
)
