"""The acceptance run of a point, as the text of its steps."""

from collections.abc import Iterator

from gateway.elements.point.design import PointDesign
from gateway.settings.cabinet import ElementSettings
from hil_rig.kinds.kind import RELAYS, Acceptance
from hil_rig.scenario.tokens import timed, written


def _run(element: ElementSettings, design: PointDesign, time: int) -> Iterator[str]:
    name, soon = written(element.name), f"within {timed(time)}"
    in_time = f"within {timed(design.move_timeout + RELAYS)}"
    at_rest = f"expect coils {name} none {soon} for 300ms"
    yield f"expect position {name} normal"
    yield at_rest
    for end in "reverse", "normal":
        yield f"move {name} {end}"
        yield f"expect position {name} none {soon}"
        yield f"expect position {name} {end} {in_time}"
        yield f"expect lies {name} {end} within 0s"
        yield at_rest
    for machine in (written(each.name) for each in design.machines):
        yield f"inject trailing {name} {machine}"
        yield f"expect position {name} none {soon}"
        yield f"expect alarm {name} {machine}"
        yield at_rest
        yield f"repair trailing {name} {machine}"
        yield f"expect position {name} normal {soon}"
    lock = written(design.lock.coil)
    yield f"inject dead-relay {name} {lock}"
    yield f"move {name} reverse"
    yield f"expect movement-failed {name} {soon}"
    yield at_rest
    yield f"expect lies {name} normal within 0s"
    yield f"repair dead-relay {name} {lock}"
    yield f"never position {name} reverse"
    for machine in (written(each.name) for each in design.machines):
        yield f"inject obstruction {name} {machine}"
        yield f"move {name} reverse"
        yield f"expect movement-failed {name} {in_time}"
        yield f"expect alarm {name} {machine}"
        yield at_rest
        yield f"move {name} normal"
        yield f"expect position {name} normal {in_time}"
        yield at_rest
        yield f"repair obstruction {name} {machine}"


ACCEPTANCE = Acceptance[PointDesign](
    proof_time=lambda design: design.prove_time + design.changeover,
    run=_run,
    undisturbed=lambda name, _: [f"never motion {name} moving"],
)
