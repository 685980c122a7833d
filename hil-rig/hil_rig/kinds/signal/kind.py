"""What a signal supplies to the rig."""

from gateway.elements.signal.design import SignalDesign
from gateway.protocols.sci.messages import Interface
from hil_rig.kinds.kind import Kind
from hil_rig.kinds.signal import acceptance, judge, steps, trials, verbs, wiring
from hil_rig.kinds.signal.explore.parts import EXPLORING

SIGNAL = Kind(
    design=SignalDesign,
    interface=Interface.LS,
    wiring=wiring.wiring_of,
    steps=steps.STEPS,
    acceptance=acceptance.ACCEPTANCE,
    replay=steps.REPLAY,
    in_words=verbs.in_words,
    bring_to_rest=verbs.bring_to_rest,
    watch=judge.SignalWatch,
    work=trials.SignalWork,
    pieces=trials.pieces_of,
    fault_words=trials.FAULT_WORDS,
    exploring=EXPLORING,
)
