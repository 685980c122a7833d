"""Track sections under `hil-rig faults`, one at a time, and under `hil-rig storm`."""

from collections.abc import Callable, Iterator
from dataclasses import astuple, replace
from functools import partial
from typing import Any

from gateway.elements.track.design import TrainDetectionDesign
from gateway.settings.cabinet import ElementSettings
from hil_rig.kinds.track.plant import NoTrackPower, Track
from hil_rig.kinds.track.verbs import occupancy_of, occupy, vacate
from hil_rig.kinds.track.wiring import wiring_of
from hil_rig.plant.faults import Fault
from hil_rig.safety.faults.timings import Variations
from hil_rig.safety.faults.workings import Piece, Working, among, described, rebuilt, slack
from hil_rig.safety.storm.work import Turns, Work, toggles
from hil_rig.scenario.tokens import written

FAULT_WORDS: dict[type, Callable[[Any], str]] = {NoTrackPower: "supply of {0.section} lost".format}


def pieces_of(element: ElementSettings, design: TrainDetectionDesign) -> Iterator[Piece]:
    for own in design.sections:
        extras = {"a back contact": own.back, "a supply contact": own.power}
        words, alone = described("track section", extras), replace(design, sections=(own,))
        piece = replace(rebuilt(element, alone), parts=(own.name,))
        shape = words, design.switching_period
        yield Piece(own.name, words, piece, shape, partial(_working, piece, alone))


def _working(element: ElementSettings, design: TrainDetectionDesign) -> Working:
    name, settles = design.sections[0].name, slack(element) + design.switching_period
    gives = {"vacant": partial(vacate, section=name), "occupied": partial(occupy, section=name)}
    timings = Variations(element, wiring_of(design), design.switching_period).each_slowest()
    return among(gives, lambda bench: occupancy_of(bench, name), settles, timings)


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
