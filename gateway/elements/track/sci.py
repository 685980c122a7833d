"""Track sections in the words of SCI-TDS, in which each speaks under its own identifier."""

from dataclasses import replace

from gateway.elements.element import Interpreter
from gateway.elements.track.behaviour import Occupancy, Refusal, TrackSection, TrainDetection
from gateway.elements.track.design import TrainDetectionDesign
from gateway.protocols.sci import messages as m

STATUS = {
    Occupancy.VACANT: m.OccupancyStatus(m.Occupancy.VACANT),
    Occupancy.OCCUPIED: m.OccupancyStatus(m.Occupancy.OCCUPIED),
    Occupancy.DISTURBED: m.OccupancyStatus(
        m.Occupancy.DISTURBED, trigger=m.ChangeTrigger.TECHNICAL_FAILURE
    ),
}
_TECHNICAL = Refusal.IO_LOST, Refusal.UNTRUSTED, Refusal.STUCK_UP


class SciTds(Interpreter):
    interface = m.Interface.TDS

    def __init__(self, design: TrainDetectionDesign) -> None:
        self.element: TrainDetection = TrainDetection(design)
        self._counters = {name: x for name, x in self.element.sections.items() if x.reset}
        self._rejections: list[m.Said] = []
        self._outcome = ""  # of the last command, for its line in the log

    def obey(self, command: m.Said, now: int) -> None:
        """Every command is meant for an axle counter. None may clear a track circuit."""
        self._outcome, cause = "", m.Cause.OPERATIONAL
        match command:
            case m.OfPart(name, m.ForceClear(m.ClearMode.FC_U | m.ClearMode.FC_C as mode)) if (
                name in self._counters
            ):
                conditional = mode is m.ClearMode.FC_C
                refusal = self._counters[name].force_clear(now, conditional=conditional)
                if refusal is None:
                    self._outcome = ", and is being reset"
                    return
                self._outcome = f", and is not reset: {refusal.value}"
                cause = m.Cause.TECHNICAL if refusal in _TECHNICAL else cause
            case m.OfPart(name) if name in self._counters:
                self._outcome = ", but takes only FC-U and FC-C"
        no = m.CommandRejected(cause)
        self._rejections.append(m.OfPart(command.part, no) if isinstance(command, m.OfPart) else no)

    def status(self) -> tuple[m.Said, ...]:
        return tuple(m.OfPart(name, _status(each)) for name, each in self.element.sections.items())

    def answers(self) -> list[m.Said]:
        rejections, self._rejections = self._rejections, []
        return rejections

    def news(self, changed: list[m.Said]) -> list[m.Said]:
        """The trigger of a reset is no part of the status, or a start-up would repeat it."""
        for name, section in self._counters.items():
            if section.cleared:
                section.cleared, status = False, _status(section)
                cleared = m.OfPart(name, replace(status, trigger=m.ChangeTrigger.COMMAND))
                changed = [*(each for each in changed if each != m.OfPart(name, status)), cleared]
        return changed

    def words(self, said: m.Said) -> str:
        match said:
            case m.OfPart(section, m.CommandRejected(reason)) if section in self._counters:
                return f"{section} rejected the command ({reason.name.lower()})"
            case m.OfPart(section, message):
                return f"{section} {self.words(message)}"
            case m.OccupancyStatus(occupancy, resettable, power=power, trigger=trigger):
                return (
                    occupancy.name.lower()
                    + " after the reset" * (trigger is m.ChangeTrigger.COMMAND)
                    + ", FC-C allowed" * resettable
                    + ", power failed" * (power is m.Power.FAILED)
                )
            case m.CommandRejected():
                return "rejected the command: a track circuit takes none"
            case m.ForceClear(mode):
                return f"was sent ForceClear {mode.name.replace('_', '-')}{self._outcome}"
            case _:
                return f"was sent {type(said).__name__}{self._outcome}"


def _status(section: TrackSection) -> m.OccupancyStatus:
    """A relay tells neither the count nor why it has moved, so those stay "not applicable"."""
    occupancy = section.occupancy
    status = STATUS[occupancy]
    if section.reset:
        cause = m.Cause.TECHNICAL if occupancy is Occupancy.DISTURBED else m.Cause.NOT_APPLICABLE
        status = replace(status, can_be_cleared=section.resettable, disturbance=cause)
    if section.design.power is None:
        return status
    return replace(status, power=m.Power.GOOD if section.powered else m.Power.FAILED)
