"""A point as a subject of the search: where the real element meets its watches."""

from collections.abc import Iterator
from functools import partial

from gateway.elements import fault, logic
from gateway.elements.distrust import Suspect
from gateway.elements.point import behaviour, detection, diagnosis, evidence, throw
from gateway.elements.point.behaviour import Point
from gateway.elements.point.design import End, PointDesign
from gateway.elements.point.trust import Trust
from hil_rig.kinds.point.drive_rules import never_both, proven_first
from hil_rig.kinds.point.explore.drive import DriveWatch
from hil_rig.kinds.point.explore.facts import PointReport, PointSorter
from hil_rig.kinds.point.explore.position import PositionWatch
from hil_rig.kinds.point.explore.proofs import PointProofs
from hil_rig.kinds.point.trials import shape_of
from hil_rig.safety.explore.stand_ins import AnyTrust
from hil_rig.safety.explore.subject import HALT, LINK_LOST, Event, Exploring, Sorting, Subject
from hil_rig.safety.explore.unlisted import Unlisted
from hil_rig.safety.explore.watches import Together
from hil_rig.safety.rules import Rule

MODULES = logic, fault, detection, diagnosis, evidence, throw, behaviour
"""Those that ask about a point's contacts. Leaving one out would only cost time."""
_ALL_OR_ANY = (
    "Every machine of a point is searched with all of its contacts. Situations are taken together"
    " only where the gateway's own code has been seen to answer them alike, such as all those in"
    " which some machine or other is short of the end."
)


def subject_of(design: PointDesign) -> Subject:
    proofs = PointProofs(design)
    return Subject(
        design=design,
        fixed=proofs,
        element=partial(Point, design),
        watch=lambda: Together(PositionWatch(proofs), DriveWatch(design, proofs)),
        events=(*map(_move, End), LINK_LOST, HALT),
        facts=Sorting(partial(PointSorter, proofs)),
        assumptions=tuple(_assumptions(proofs)),
        report=_report,
        stand_ins={Trust: AnyTrust},
        checks=tuple(_checks(design, proofs)),
        ends_with_tick=True,
        inputs=_machine_by_machine(design),
        situations=partial(Unlisted, modules=MODULES, beside=_contact_of),
    )


def _assumptions(proofs: PointProofs) -> Iterator[str]:
    if wr := proofs.polarity:
        yield (
            f"{wr} is a polarity output, so it is set before the unlock and not after it. It must"
            f" point as commanded whenever {proofs.lock} is on."
        )
        yield (
            f"{wr} may stay on without a command while {proofs.lock} is not proven down, and may"
            f" fall while {proofs.lock} cannot be read or {wr} cannot be driven."
        )
    if proofs.contactors:
        yield (
            "After a start, detection alone proves an end. From then on it must be the end that"
            " the motor was last fed towards, or else the first that was reported."
        )


def _checks(design: PointDesign, proofs: PointProofs) -> Iterator[Rule]:
    yield from (Rule.POSITION, Rule.COMMAND)
    if design.drive:
        yield from (Rule.TIME_OUT, Rule.BOTH_ENDS, Rule.WELDED, proven_first(design), Rule.LINK)
    if proofs.directions:
        yield never_both(design)
    if proofs.staggered:
        yield Rule.STAGGER
    yield Rule.RUNS


def _machine_by_machine(design: PointDesign) -> tuple[str, ...]:
    """The inputs: first those of the whole point, and then each machine's."""
    circuits: list[logic.Circuit | None] = []
    for each in design.machines:
        circuits += [each.contactor.up] if each.contactor else []
        circuits += [each.detection.normal, each.detection.reverse, each.trailed]
    theirs = logic.inputs_of(*(each for each in circuits if each))
    return (*(name for name in design.inputs if name not in theirs), *theirs)


def _contact_of(guess: object) -> str | None:
    return logic.inputs_of(guess.circuit)[-1] if isinstance(guess, Suspect) else None


def _move(end: End) -> Event:
    return Event(f"The interlocking commands {end.value}", lambda point, now: point.move(end, now))


def _report(point: Point) -> PointReport:
    seen = point.indication
    return PointReport(seen.end, seen.degraded, seen.unintended, bool(point.take_failures()))


EXPLORING = Exploring("points", lambda design: [subject_of(design)], shape_of, (_ALL_OR_ANY,))
