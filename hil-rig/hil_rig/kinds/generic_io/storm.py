"""Generic I/O under `hil-rig storm`."""

from gateway.elements.generic_io.design import GenericIoDesign
from hil_rig.kinds.generic_io.plant import Panel
from hil_rig.safety.storm.work import Turns, Work, toggles
from hil_rig.scenario.tokens import written


class PanelWork(Work[GenericIoDesign, Panel]):
    size = 0.5

    def prepare(self) -> None:
        self.times += self.design.prove_time, self.design.switching_period

    def turns(self) -> Turns:
        switches = [x.name for x in self.design.input_channels if set(x.contacts) - self.buttons]
        if not (switches and (self.dice.chance(0.5) or not self.plant.relays)):
            return super().turns()
        switch = self.part_of(switches)
        texts = [f"switch {self.name} {written(switch)} {state}" for state in ("on", "off")]
        return toggles(texts, self.plant.switches[switch], "switch movements")

    def order(self) -> str:
        states = [
            f"{written(each.name)} {self.dice.choice(('on', 'on', 'off', 'flashing'))}"
            for each in self.design.output_channels
        ]
        return f"set {self.name} {' '.join(states)}" if states else ""
