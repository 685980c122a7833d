"""What generic I/O supplies to the rig."""

from gateway.elements.generic_io.design import GenericIoDesign
from gateway.protocols.sci.messages import Interface
from hil_rig.kinds.generic_io import judge, steps, trials, verbs, wiring
from hil_rig.kinds.kind import Kind

GENERIC_IO = Kind(
    design=GenericIoDesign,
    interface=Interface.IO,
    wiring=wiring.wiring_of,
    steps=steps.STEPS,
    acceptance=steps.ACCEPTANCE,
    replay=steps.REPLAY,
    in_words=verbs.in_words,
    watch=judge.PanelWatch,
    work=trials.PanelWork,
    pieces=trials.pieces_of,
    fault_words={},
    exploring=None,
)
