"""Two rules go by the relays that set a point's direction: WR, or else two contactors."""

from gateway.elements.point.design import PointDesign
from hil_rig.safety.rules import Rule


def never_both(design: PointDesign) -> Rule:
    return Rule.COILS if design.control else Rule.CONTACTORS


def proven_first(design: PointDesign) -> Rule:
    return Rule.UNLOCK if design.control else Rule.PROVEN_UP
