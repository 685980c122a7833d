"""A point in scenarios: the steps, and how a replay writes them."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from gateway.elements.logic import Contacts, made, released
from gateway.elements.point.design import PointDesign, Polarity
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.codec import Telegram
from gateway.settings.cabinet import ElementSettings
from gateway.times import spoken
from hil_rig.bench.core import Bench
from hil_rig.bench.terms import design_of
from hil_rig.kinds.kind import Replay, Steps
from hil_rig.kinds.point.machine import Obstruction, Position, Trailing
from hil_rig.kinds.point.plant import NoMotorPower, Point, StuckOff
from hil_rig.kinds.point.verbs import NO_END_POSITION, crank, move, position_name, position_of
from hil_rig.plant.faults import Fault
from hil_rig.scenario.meanings import Action, Event, Injection, Mark, State, in_plant, last_report
from hil_rig.scenario.phrase import Phrase
from hil_rig.scenario.tokens import NONE, written

POSITIONS = {
    "normal": "normal",
    "reverse": "reverse",
    NONE: NO_END_POSITION,
    "unintended": "unintended",
}


def _point(phrase: Phrase) -> tuple[str, PointDesign]:
    return phrase.of_kind("point", PointDesign)


def _move(phrase: Phrase) -> Action:
    (point, _), end = _point(phrase), phrase.fixed("end", ("normal", "reverse"))
    return Action(lambda bench: move(bench, point, end))


def _crank(phrase: Phrase) -> Action:
    point, design = _point(phrase)
    if design.drive:
        raise ValueError(f"{point} has a drive; only a point that is just detected is cranked")
    place = phrase.fixed("place", [each.value for each in Position])
    return Action(lambda bench: crank(bench, point, place))


def _of_machine(kind: Callable[[str], Fault], phrase: Phrase) -> Injection:
    point, design = _point(phrase)
    machine = phrase.name(f"machine of {point}", [each.name for each in design.machines])
    return in_plant(point, kind(machine))


def _stuck_off(phrase: Phrase) -> Injection:
    point, design = _point(phrase)
    polarity = [design.drive.coil] if isinstance(design.drive, Polarity) else []
    return in_plant(point, StuckOff(phrase.name(f"polarity output of {point}", polarity)))


def _position(phrase: Phrase) -> State:
    (point, _), wanted = _point(phrase), phrase.choice("position", POSITIONS)
    return State(f"{point} reports", wanted, lambda bench: position_of(bench, point))


def _reports_ability(phrase: Phrase, point: str, design: PointDesign) -> bool:
    dialect = phrase.settings.links[phrase.settings.elements[point].link].dialect
    return design.report_ability and dialect.carries(m.AbilityToMove)


def _ability(phrase: Phrase) -> State:
    point, design = _point(phrase)
    if not _reports_ability(phrase, point, design):
        raise ValueError(f"{point} does not report its ability to move")
    wanted = phrase.fixed("ability", ("able", "unable"))
    read = last_report(
        point, m.AbilityToMove, lambda x: "able to move" if x.able else "unable to move"
    )
    return State(f"{point} reports", f"{wanted} to move", read)


def _failure(point: str, bench: Bench, since: Mark) -> str | None:
    link, far = bench.element(point).link, bench.interlocking(point)
    for *_, telegram in islice(reversed(far.history), far.recorded - since.telegrams[link]):
        if telegram.sender == point.rstrip("_") and telegram.message == m.MovementFailed():
            return f"{point} reports Movement Failed"
    return None


def _movement_failed(phrase: Phrase) -> Event:
    point, _ = _point(phrase)
    return Event(f"{point} reports Movement Failed", partial(_failure, point))


def _refusal(phrase: Phrase) -> Event:
    """In the one way that SCI-P allows this point, on its link."""
    point, design = _point(phrase)

    def find(bench: Bench, since: Mark) -> str | None:
        failure = _failure(point, bench, since)
        if not _reports_ability(phrase, point, design):
            return failure
        unable = bench.latest(point, m.AbilityToMove) == m.AbilityToMove(able=False)
        return f"{point} reports unable to move" if unable and not failure else None

    return Event(f"{point} refuses to move", find)


def _lies(phrase: Phrase) -> State:
    (point, _), wanted = _point(phrase), phrase.fixed("place", [x.value for x in Position])
    return State(f"{point} really lies", wanted, lambda b: b.model(point, Point).position.value)


def _motion(phrase: Phrase) -> State:
    (point, _), wanted = _point(phrase), phrase.fixed("state", ("moving", "still"))
    return State(
        f"{point} is", wanted, lambda b: "moving" if b.model(point, Point).moving else "still"
    )


def _inrush(phrase: Phrase) -> State:
    point, design = _point(phrase)
    if sum(each.contactor is not None for each in design.machines) < 2:
        raise ValueError(f"{point} does not have two machines with a contactor each")
    gap = phrase.duration()
    close, apart = f"less than {spoken(gap)} apart", f"at least {spoken(gap)} apart"
    subject = f"two running motors of {point} started"
    return State(
        subject, close, lambda b: close if b.model(point, Point).latest_gap < gap else apart
    )


def _commanded(message: m.Message, point: ElementSettings) -> str | None:
    if isinstance(message, m.MovePoint):
        return f"move {written(point.name)} {position_name(point, message.position)}"
    return None


def _reported(telegram: Telegram, point: ElementSettings) -> str | None:
    if isinstance(telegram.message, m.PointPosition):
        name = position_name(point, telegram.message.position)
        return f"position {written(point.name)} {NONE if name == NO_END_POSITION else name}"
    return None


def _locked(design: PointDesign, contacts: Contacts) -> bool:
    return all(released(relay.up, contacts) for relay in (*design.directions, *design.unlock))


def _thrown_before(element: ElementSettings, contacts: Contacts) -> Iterator[tuple[str, int]]:
    """With no WR to say so, the gateway must remember that the point was thrown reverse."""
    design = design_of(element, PointDesign, "a point")
    if design.directions and all(made(x.detection.reverse, contacts) for x in design.machines):
        yield f"move {written(element.name)} reverse", design.move_timeout + design.prove_time


STEPS = Steps(
    commands={"move": _move},
    actions={"crank": _crank},
    faults={
        "obstruction": partial(_of_machine, Obstruction),
        "trailing": partial(_of_machine, Trailing),
        "run-through": partial(_of_machine, partial(Trailing, through=True)),
        "no-motor-power": lambda phrase: in_plant(_point(phrase)[0], NoMotorPower()),
        "stuck-off": _stuck_off,
    },
    reported={
        "position": _position,
        "ability": _ability,
        "movement-failed": _movement_failed,
        "refusal": _refusal,
    },
    truth={"lies": _lies, "motion": _motion, "inrush": _inrush},
)
REPLAY = Replay(_commanded, _reported, _locked, before=_thrown_before)
