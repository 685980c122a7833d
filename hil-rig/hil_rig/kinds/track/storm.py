"""Track sections under `hil-rig storm`."""

from dataclasses import astuple

from gateway.elements.track.design import TrainDetectionDesign
from hil_rig.kinds.track.plant import NoTrackPower, Track
from hil_rig.plant.faults import Fault
from hil_rig.safety.storm.work import Turns, Work, toggles
from hil_rig.scenario.tokens import written


class SectionWork(Work[TrainDetectionDesign, Track]):
    def prepare(self) -> None:
        self.times.append(self.design.switching_period)

    def turns(self) -> Turns:
        section = self.part_of(list(self.plant.relays))
        texts = [f"{verb} {written(section)}" for verb in ("occupy", "vacate")]
        return toggles(texts, section in self.plant.trains, "train movements")

    def words(self, fault: Fault) -> str:
        if isinstance(fault, NoTrackPower):
            return f"no-track-power {written(fault.section)}"
        return super().words(fault)

    def place(self, fault: Fault) -> str:
        (part,) = astuple(fault)
        return next(x.name for x in self.design.sections if part in (x.name, *x.inputs))
