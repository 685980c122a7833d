"""What a point supplies to the rig."""

from gateway.elements.point.design import PointDesign
from gateway.protocols.sci.messages import Interface
from hil_rig.kinds.kind import Kind
from hil_rig.kinds.point.wiring import wiring_of

POINT = Kind(
    design=PointDesign,
    interface=Interface.P,
    wiring=wiring_of,
)
