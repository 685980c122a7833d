"""Track sections under `hil-rig faults`, one at a time."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from gateway.elements.track.design import TrainDetectionDesign
from gateway.settings.cabinet import ElementSettings
from hil_rig.kinds.track.plant import NoTrackPower
from hil_rig.kinds.track.verbs import occupancy_of, occupy, vacate
from hil_rig.plant.apparatus import Wiring
from hil_rig.safety.faults.timings import (
    Timing,
    each_slowest,
    slowest_relay,
)
from hil_rig.safety.faults.workings import Piece, Working, among, described, rebuilt, slack

FAULT_WORDS: dict[type, Callable[[Any], str]] = {NoTrackPower: "supply of {0.section} lost".format}


def pieces_of(element: ElementSettings, design: TrainDetectionDesign) -> Iterator[Piece]:
    for own in design.sections:
        extras = {"a back contact": own.back, "a supply contact": own.power}
        alone = replace(rebuilt(element, replace(design, sections=(own,))), parts=(own.name,))
        words = described("track section", extras)
        yield Piece(own.name, words, alone, (words, design.switching_period))


def working_of(element: ElementSettings, design: TrainDetectionDesign) -> Working:
    name, settles = design.sections[0].name, slack(element) + design.switching_period
    gives = {"vacant": partial(vacate, section=name), "occupied": partial(occupy, section=name)}
    return among(gives, lambda bench: occupancy_of(bench, name), settles)


def timings_of(element: ElementSettings, design: TrainDetectionDesign, own: Wiring) -> list[Timing]:
    return each_slowest(own, slowest_relay(element, design.switching_period))
