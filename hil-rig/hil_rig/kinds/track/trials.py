"""Track sections under `hil-rig faults`, one at a time."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from gateway.elements.track.design import TrainDetectionDesign
from gateway.settings.cabinet import ElementSettings
from hil_rig.kinds.track.plant import NoTrackPower
from hil_rig.kinds.track.verbs import occupancy_of, occupy, vacate
from hil_rig.kinds.track.wiring import wiring_of
from hil_rig.safety.faults.timings import Variations
from hil_rig.safety.faults.workings import Piece, Working, among, described, rebuilt, slack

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
