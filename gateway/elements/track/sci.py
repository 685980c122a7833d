"""Track sections in the words of SCI-TDS, in which each speaks under its own identifier."""

from dataclasses import replace

from gateway.elements.element import Interpreter
from gateway.elements.track.behaviour import Occupancy, TrackSection, TrainDetection
from gateway.elements.track.design import TrainDetectionDesign
from gateway.protocols.sci import messages as m

STATUS = {
    Occupancy.VACANT: m.OccupancyStatus(m.Occupancy.VACANT),
    Occupancy.OCCUPIED: m.OccupancyStatus(m.Occupancy.OCCUPIED),
    Occupancy.DISTURBED: m.OccupancyStatus(
        m.Occupancy.DISTURBED, trigger=m.ChangeTrigger.TECHNICAL_FAILURE
    ),
}


class SciTds(Interpreter):
    interface = m.Interface.TDS

    def __init__(self, design: TrainDetectionDesign) -> None:
        self.element: TrainDetection = TrainDetection(design)
        self._rejections: list[m.Said] = []

    def obey(self, command: m.Said, now: int) -> None:
        """Every command is meant for an axle counter. None may clear a track circuit."""
        no = m.CommandRejected(m.Cause.OPERATIONAL)
        self._rejections.append(m.OfPart(command.part, no) if isinstance(command, m.OfPart) else no)

    def status(self) -> tuple[m.Said, ...]:
        return tuple(m.OfPart(name, _status(each)) for name, each in self.element.sections.items())

    def answers(self) -> list[m.Said]:
        rejections, self._rejections = self._rejections, []
        return rejections

    def words(self, said: m.Said) -> str:
        match said:
            case m.OfPart(section, message):
                return f"{section} {self.words(message)}"
            case m.OccupancyStatus(occupancy, power=power):
                return occupancy.name.lower() + ", power failed" * (power is m.Power.FAILED)
            case m.CommandRejected():
                return "rejected the command: a track circuit takes none"
            case _:
                return f"was sent {type(said).__name__}"


def _status(section: TrackSection) -> m.OccupancyStatus:
    status = STATUS[section.occupancy]
    if section.design.power is None:
        return status
    return replace(status, power=m.Power.GOOD if section.powered else m.Power.FAILED)
