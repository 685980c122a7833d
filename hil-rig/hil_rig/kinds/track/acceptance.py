"""The acceptance run of track sections, as the text of its steps."""

from collections.abc import Iterator

from gateway.elements.track.design import TrainDetectionDesign
from gateway.settings.cabinet import ElementSettings
from hil_rig.kinds.kind import Acceptance
from hil_rig.scenario.tokens import timed, written


def _run(element: ElementSettings, design: TrainDetectionDesign, time: int) -> Iterator[str]:
    soon = f"within {timed(time)}"
    for section in design.sections:
        name = written(section.name)
        if section.front is None:
            yield f"expect occupancy {name} occupied {soon} for 200ms"
            continue
        vacant = f"expect occupancy {name} vacant {soon}"
        yield vacant
        if section.power:
            yield f"expect supply {name} good"
        yield f"occupy {name}"
        yield f"expect occupancy {name} occupied {soon} for {timed(2 * design.switching_period)}"
        if section.back:
            front = f"{written(element.name)} {written(section.front)}"
            yield f"inject shorted-contact {front}"
            yield f"expect occupancy {name} disturbed {soon}"
            yield f"repair shorted-contact {front}"
        yield f"vacate {name}"
        yield vacant
        yield f"inject no-track-power {name}"
        yield f"expect occupancy {name} occupied {soon}"
        if section.power:
            yield f"expect supply {name} failed {soon}"
        yield f"repair no-track-power {name}"
        yield vacant


ACCEPTANCE = Acceptance[TrainDetectionDesign](lambda design: design.switching_period, _run)
