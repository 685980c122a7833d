"""A point under `hil-rig storm`."""

from gateway.elements.point.design import PointDesign
from gateway.times import SECOND
from hil_rig.kinds.point.machine import Obstruction, Trailing
from hil_rig.kinds.point.plant import NoMotorPower, Point, StuckOff
from hil_rig.plant.faults import Fault
from hil_rig.safety.storm.work import ELECTRICAL, Work
from hil_rig.scenario.tokens import written


class PointWork(Work[PointDesign, Point]):
    size = 2.5
    electrical = ELECTRICAL | {StuckOff: "stuck-off"}

    def prepare(self) -> None:
        self.times += self.design.changeover, self.design.prove_time, self.design.min_travel
        self.longest = self.design.move_timeout + SECOND
        self.last = f"move {self.name} normal"

    def order(self) -> str:
        return f"move {self.name} {self.dice.choice(('normal', 'reverse'))}"

    def words(self, fault: Fault) -> str:
        match fault:
            case NoMotorPower():
                return f"no-motor-power {self.name}"
            case Obstruction(machine):
                return f"obstruction {self.name} {written(machine)}"
            case Trailing(machine, through):
                return f"{'run-through' if through else 'trailing'} {self.name} {written(machine)}"
        return super().words(fault)
