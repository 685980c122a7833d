"""A signal under `hil-rig storm`."""

from gateway.elements.signal.design import SignalDesign
from hil_rig.kinds.signal.plant import DeadLamp, Signal
from hil_rig.safety.storm.work import ELECTRICAL, Work
from hil_rig.scenario.tokens import written


class SignalWork(Work[SignalDesign, Signal]):
    electrical = ELECTRICAL | {DeadLamp: "dead-lamp"}

    def prepare(self) -> None:
        self.times.append(self.design.prove_time)

    def order(self) -> str:
        dice, design = self.dice, self.design
        if dice.chance(0.2 if design.dimmer else 0.02):
            return f"dim {self.name} {dice.choice(('day', 'night'))}"
        dark = " dark" * dice.chance(0.2 if design.dark_coil else 0.02)
        return f"show {self.name} {written(dice.choice(design.aspects).name)}{dark}"
