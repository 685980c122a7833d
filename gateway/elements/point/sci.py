"""A point in the words of SCI-P, which knows left and right but not normal and reverse."""

from gateway.elements.element import Interpreter
from gateway.elements.fault import Trouble
from gateway.elements.point.behaviour import Point
from gateway.elements.point.design import PointDesign
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.dialects import Dialect


class SciPoint(Interpreter):
    interface = m.Interface.P
    waits_after_stall = True  # or a hand point would distrust a pair that was changing over

    def __init__(self, design: PointDesign, dialect: Dialect) -> None:
        self.element: Point = Point(design)
        right = design.right
        self._ends = {m.Position.RIGHT: right, m.Position.LEFT: right.opposite}
        self._positions = {end: position for position, end in self._ends.items()}
        self._names = {at: f"{end.value} ({at.name.lower()})" for at, end in self._ends.items()}
        self._degraded = {right: m.Degraded.RIGHT, right.opposite: m.Degraded.LEFT}
        all_crucial = all(machine.crucial for machine in design.machines)
        self._not_degraded = m.Degraded.NOT_APPLICABLE if all_crucial else m.Degraded.NOT_DEGRADED
        self._reports_ability = design.report_ability and dialect.carries(m.AbilityToMove)
        self._repeats_position = dialect.repeats_position
        self._repeat = False
        self.meanings: dict[m.Said, str] = {m.MovementFailed(): "failed"}
        for at, end in self._ends.items():
            self.meanings[m.MovePoint(at)] = f"commanded {end.value}"
            self.meanings[m.PointPosition(at, self._not_degraded)] = f"detected {end.value}"

    def obey(self, command: m.Said, now: int) -> None:
        if isinstance(command, m.MovePoint):
            end = self._ends[command.position]
            self._repeat = self._repeats_position and self.element.indication.end is end
            self.element.move(end, now)

    def status(self) -> tuple[m.Said, ...]:
        if self._reports_ability:
            return self._position(), m.AbilityToMove(self.element.inability is None)
        return (self._position(),)

    def answers(self) -> list[m.Said]:
        # SCI-P says "unable" in place of "failed", which serves only where ability is reported.
        answers: list[m.Said] = [
            m.MovementFailed()
            for failure in self.element.take_failures()
            if not (failure.unable and self._reports_ability)
        ]
        if self._repeat:
            answers.append(self._position())
            self._repeat = False
        return answers

    def words(self, said: m.Said) -> str:
        match said:
            case m.MovePoint(position):
                return f"commanded to {self._names[position]}{self._refusal(position)}"
            case m.PointPosition(position) if position in self._ends:
                return f"detected {self._names[position]}"
            case m.PointPosition(m.Position.UNINTENDED):
                return "unintended position"
            case m.PointPosition(_, m.Degraded.LEFT | m.Degraded.RIGHT as side):
                return f"no end position, degraded {side.name.lower()}"
            case m.PointPosition():
                return "no end position"
            case m.AbilityToMove(able):
                return "able to move" if able else "unable to move"
            case _:
                return "movement failed"

    def _refusal(self, position: m.Position) -> str:
        """Every other cause of a refusal has an alarm."""
        point = self.element
        if point.design.drive or point.indication.end is self._ends[position]:
            return ""
        return f", which is refused: {Trouble.NO_DRIVE.value}"

    def _position(self) -> m.PointPosition:
        seen = self.element.indication
        degraded = self._degraded[seen.degraded] if seen.degraded else self._not_degraded
        no_end = m.Position.UNINTENDED if seen.unintended else m.Position.NO_END
        return m.PointPosition(self._positions[seen.end] if seen.end else no_end, degraded)
