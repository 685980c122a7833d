"""What a signal supplies to the rig."""

from gateway.elements.signal.design import SignalDesign
from gateway.protocols.sci.messages import Interface
from hil_rig.kinds.kind import Kind
from hil_rig.kinds.signal.acceptance import ACCEPTANCE
from hil_rig.kinds.signal.explore.subject import EXPLORING
from hil_rig.kinds.signal.judge import SignalWatch
from hil_rig.kinds.signal.steps import REPLAY, STEPS
from hil_rig.kinds.signal.storm import SignalWork
from hil_rig.kinds.signal.trials import FAULT_WORDS, pieces_of
from hil_rig.kinds.signal.verbs import bring_to_rest, in_words
from hil_rig.kinds.signal.wiring import wiring_of

SIGNAL = Kind(
    design=SignalDesign,
    interface=Interface.LS,
    wiring=wiring_of,
    steps=STEPS,
    acceptance=ACCEPTANCE,
    replay=REPLAY,
    in_words=in_words,
    bring_to_rest=bring_to_rest,
    watch=SignalWatch,
    work=SignalWork,
    pieces=pieces_of,
    fault_words=FAULT_WORDS,
    exploring=EXPLORING,
)
