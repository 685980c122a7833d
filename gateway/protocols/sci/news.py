"""What a slow link may do with a report that waits."""

from gateway.protocols.link import News
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.messages import OfPart, Said

_STATES = {
    m.PointPosition,
    m.AbilityToMove,
    m.IndicatedAspect,
    m.LuminosityStatus,
    m.InputStates,
    m.OutputStates,
    m.OccupancyStatus,
}


def news_of(element: str, said: Said) -> News:
    part, message = (said.part, said.message) if isinstance(said, OfPart) else (element, said)
    if type(message) not in _STATES:
        return News(element, True)
    return News(element, True, (part, type(message)), _is_proof(message))


def _is_proof(message: m.Message) -> bool:
    if isinstance(message, m.PointPosition):
        return message.position in (m.Position.LEFT, m.Position.RIGHT)
    if isinstance(message, m.OccupancyStatus):
        return message.occupancy is m.Occupancy.VACANT and message.power is not m.Power.FAILED
    return False
