"""What generic I/O supplies to the rig."""

from gateway.elements.generic_io.design import GenericIoDesign
from gateway.protocols.sci.messages import Interface
from hil_rig.kinds.generic_io.acceptance import ACCEPTANCE
from hil_rig.kinds.generic_io.judge import PanelWatch
from hil_rig.kinds.generic_io.steps import REPLAY, STEPS
from hil_rig.kinds.generic_io.storm import PanelWork
from hil_rig.kinds.generic_io.trials import pieces_of
from hil_rig.kinds.generic_io.verbs import in_words
from hil_rig.kinds.generic_io.wiring import wiring_of
from hil_rig.kinds.kind import Kind

GENERIC_IO = Kind(
    design=GenericIoDesign,
    interface=Interface.IO,
    wiring=wiring_of,
    steps=STEPS,
    acceptance=ACCEPTANCE,
    replay=REPLAY,
    in_words=in_words,
    watch=PanelWatch,
    work=PanelWork,
    pieces=pieces_of,
    fault_words={},
    exploring=None,
)
