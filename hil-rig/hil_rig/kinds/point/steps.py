"""A point in scenarios: the steps, and how a replay and an acceptance run write them."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from gateway.elements.logic import Contacts, released
from gateway.elements.point.design import PointDesign, Polarity
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.codec import Telegram
from gateway.settings.cabinet import ElementSettings
from hil_rig.bench.core import Bench
from hil_rig.kinds.kind import RELAYS, Acceptance, Replay, Steps
from hil_rig.kinds.point.machine import Obstruction, Position, Trailing
from hil_rig.kinds.point.plant import NoMotorPower, Point, StuckOff
from hil_rig.kinds.point.verbs import NO_END_POSITION, crank, move, position_name, position_of
from hil_rig.plant.faults import Fault
from hil_rig.scenario.meanings import Action, Event, Injection, Mark, State, in_plant, last_report
from hil_rig.scenario.phrase import Phrase
from hil_rig.scenario.tokens import NONE, timed, written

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


def _ability(phrase: Phrase) -> State:
    point, design = _point(phrase)
    dialect = phrase.settings.links[phrase.settings.elements[point].link].dialect
    if not (design.report_ability and dialect.carries(m.AbilityToMove)):
        raise ValueError(f"{point} does not report its ability to move")
    wanted = phrase.fixed("ability", ("able", "unable"))
    read = last_report(
        point, m.AbilityToMove, lambda x: "able to move" if x.able else "unable to move"
    )
    return State(f"{point} reports", f"{wanted} to move", read)


def _movement_failed(phrase: Phrase) -> Event:
    point, _ = _point(phrase)
    link, what = phrase.settings.elements[point].link, f"{point} reports Movement Failed"

    def find(bench: Bench, since: Mark) -> str | None:
        far = bench.interlockings[link]
        for *_, telegram in islice(reversed(far.history), far.recorded - since.telegrams[link]):
            if telegram.sender == point.rstrip("_") and telegram.message == m.MovementFailed():
                return what
        return None

    return Event(what, find)


def _lies(phrase: Phrase) -> State:
    (point, _), wanted = _point(phrase), phrase.fixed("place", [x.value for x in Position])
    return State(f"{point} really lies", wanted, lambda b: b.model(point, Point).position.value)


def _motion(phrase: Phrase) -> State:
    (point, _), wanted = _point(phrase), phrase.fixed("state", ("moving", "still"))
    return State(
        f"{point} is", wanted, lambda b: "moving" if b.model(point, Point).moving else "still"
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
    return all(released(relay.up, contacts) for relay in design.unlock)


def _acceptance(element: ElementSettings, design: PointDesign, time: int) -> Iterator[str]:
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
    reported={"position": _position, "ability": _ability, "movement-failed": _movement_failed},
    truth={"lies": _lies, "motion": _motion},
)
REPLAY = Replay(_commanded, _reported, _locked)
ACCEPTANCE = Acceptance[PointDesign](
    proof_time=lambda design: design.prove_time + design.changeover,
    run=_acceptance,
    undisturbed=lambda name, _: [f"never motion {name} moving"],
)
