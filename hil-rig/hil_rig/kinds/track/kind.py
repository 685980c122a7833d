"""What train detection supplies to the rig."""

from gateway.elements.track.design import TrainDetectionDesign
from gateway.protocols.sci.messages import Interface
from hil_rig.kinds.kind import Kind
from hil_rig.kinds.track.wiring import wiring_of

TRACK = Kind(
    design=TrainDetectionDesign,
    interface=Interface.TDS,
    wiring=wiring_of,
)
