"""A point as a subject of the search: where the real element meets its watch."""

from functools import partial

from gateway.elements.point.behaviour import Point
from gateway.elements.point.design import End, PointDesign
from gateway.elements.point.trust import Trust
from hil_rig.kinds.point.explore.proofs import PointProofs
from hil_rig.kinds.point.explore.watch import PointReport, PointWatch
from hil_rig.kinds.point.trials import shape_of
from hil_rig.safety.explore.stand_ins import AnyTrust
from hil_rig.safety.explore.subject import HALT, LINK_LOST, Event, Exploring, Subject


def subject_of(design: PointDesign) -> Subject:
    proofs = PointProofs(design)
    assumptions = []
    if wr := proofs.polarity:
        assumptions += [
            f"{wr} is a polarity output, so it is set before the unlock and not after it. It must"
            f" point as commanded whenever {proofs.lock} is on.",
            f"{wr} may stay on without a command while {proofs.lock} is not proven down, and may"
            f" fall while {proofs.lock} cannot be read or {wr} cannot be driven.",
        ]
    return Subject(
        design=design,
        fixed=proofs,
        element=partial(Point, design),
        watch=partial(PointWatch, design, proofs),
        events=(*map(_move, End), LINK_LOST, HALT),
        facts=proofs.facts,
        assumptions=tuple(assumptions),
        report=_report,
        stand_ins={Trust: AnyTrust},
    )


def _move(end: End) -> Event:
    return Event(f"The interlocking commands {end.value}", lambda point, now: point.move(end, now))


def _report(point: Point) -> PointReport:
    seen = point.indication
    return PointReport(seen.end, seen.degraded, failed=bool(point.take_failures()))


EXPLORING = Exploring("points", lambda design: [subject_of(design)], shape_of)
