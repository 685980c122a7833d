"""What a point supplies to the rig."""

from gateway.elements.point.design import PointDesign
from gateway.protocols.sci.messages import Interface
from hil_rig.kinds.kind import Kind
from hil_rig.kinds.point import acceptance, judge, steps, trials, verbs, wiring
from hil_rig.kinds.point.explore.subject import EXPLORING

POINT = Kind(
    design=PointDesign,
    interface=Interface.P,
    wiring=wiring.wiring_of,
    steps=steps.STEPS,
    acceptance=acceptance.ACCEPTANCE,
    replay=steps.REPLAY,
    in_words=verbs.in_words,
    bring_to_rest=verbs.bring_to_rest,
    watch=judge.PointWatch,
    work=trials.PointWork,
    pieces=trials.pieces_of,
    fault_words=trials.FAULT_WORDS,
    exploring=EXPLORING,
)
