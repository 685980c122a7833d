"""What a signal supplies to the rig."""

from gateway.elements.signal.design import SignalDesign
from gateway.protocols.sci.messages import Interface
from hil_rig.kinds.kind import Kind
from hil_rig.kinds.signal.wiring import wiring_of

SIGNAL = Kind(
    design=SignalDesign,
    interface=Interface.LS,
    wiring=wiring_of,
)
