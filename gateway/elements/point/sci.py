"""A point in the words of SCI-P, which knows left and right but not normal and reverse."""

from gateway.elements.point.behaviour import Point
from gateway.elements.point.design import PointDesign
from gateway.protocols.sci.dialects import Dialect
from gateway.protocols.sci.messages import (
    AbilityToMove,
    Degraded,
    Interface,
    MovementFailed,
    MovePoint,
    PointPosition,
    Position,
    Said,
)


class SciPoint:
    interface = Interface.P

    def __init__(self, design: PointDesign, dialect: Dialect) -> None:
        self.element = Point(design)
        right = design.right
        self._ends = {Position.RIGHT: right, Position.LEFT: right.opposite}
        self._positions = {end: position for position, end in self._ends.items()}
        self._names = {at: f"{end.value} ({at.name.lower()})" for at, end in self._ends.items()}
        self._degraded = {right: Degraded.RIGHT, right.opposite: Degraded.LEFT}
        all_crucial = all(machine.crucial for machine in design.machines)
        self._not_degraded = Degraded.NOT_APPLICABLE if all_crucial else Degraded.NOT_DEGRADED
        self._reports_ability = design.report_ability and dialect.carries(AbilityToMove)
        self._repeats_position = dialect.repeats_position
        self._repeat = False
        self.meanings: dict[Said, str] = {MovementFailed(): "failed"}
        for at, end in self._ends.items():
            self.meanings[MovePoint(at)] = f"commanded {end.value}"
            self.meanings[PointPosition(at, self._not_degraded)] = f"detected {end.value}"

    def obey(self, command: Said, now: int) -> None:
        if isinstance(command, MovePoint):
            end = self._ends[command.position]
            self._repeat = self._repeats_position and self.element.indication.end is end
            self.element.move(end, now)

    def status(self) -> tuple[Said, ...]:
        if self._reports_ability:
            return self._position(), AbilityToMove(self.element.inability is None)
        return (self._position(),)

    def answers(self) -> list[Said]:
        # SCI-P says "unable" in place of "failed", which serves only where ability is reported.
        answers: list[Said] = [
            MovementFailed()
            for failure in self.element.take_failures()
            if not (failure.unable and self._reports_ability)
        ]
        if self._repeat:
            answers.append(self._position())
            self._repeat = False
        return answers

    def words(self, said: Said) -> str:
        match said:
            case MovePoint(position):
                return f"commanded to {self._names[position]}"
            case PointPosition(position) if position in self._ends:
                return f"detected {self._names[position]}"
            case PointPosition(Position.UNINTENDED):
                return "unintended position"
            case PointPosition(_, Degraded.LEFT | Degraded.RIGHT as side):
                return f"no end position, degraded {side.name.lower()}"
            case PointPosition():
                return "no end position"
            case AbilityToMove(able):
                return "able to move" if able else "unable to move"
            case _:
                return "movement failed"

    def _position(self) -> PointPosition:
        seen = self.element.indication
        degraded = self._degraded[seen.degraded] if seen.degraded else self._not_degraded
        if seen.end:
            return PointPosition(self._positions[seen.end], degraded)
        return PointPosition(Position.UNINTENDED if seen.unintended else Position.NO_END, degraded)
