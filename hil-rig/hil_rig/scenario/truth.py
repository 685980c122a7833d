"""Conditions on the plant itself, whatever the cabinet says of it."""

from collections.abc import Callable
from functools import partial

from hil_rig.bench.core import Bench
from hil_rig.kinds.point.machine import Position
from hil_rig.safety.judge import Judge
from hil_rig.scenario.conditions import Condition, Event, Mark, State, several
from hil_rig.scenario.phrase import Phrase


def _coil(phrase: Phrase) -> State:
    element = phrase.element()
    name, coil = element.name, phrase.name(f"coil of {element.name}", element.outputs)
    wanted = phrase.fixed("state", ("on", "off"))
    return State(
        f"coil {coil} of {name} is", wanted, lambda b: ("off", "on")[coil in b.coils(name)]
    )


def _coils(phrase: Phrase) -> State:
    element = phrase.element()
    name, wanted = element.name, phrase.names(f"coil of {element.name}", element.outputs)
    say = partial(several, none="no coil")
    return State(f"{name} feeds", say(wanted), lambda bench: say(bench.coils(name)))


def _contact(phrase: Phrase) -> State:
    element = phrase.element()
    name, contact = element.name, phrase.contact(element)
    return State(
        f"contact {contact} of {name} is",
        phrase.fixed("state", ("made", "open")),
        lambda bench: "made" if contact in bench.contacts(name) else "open",
    )


def _lies(phrase: Phrase) -> State:
    (point, _), wanted = phrase.point(), phrase.fixed("place", [x.value for x in Position])
    return State(f"{point} really lies", wanted, lambda bench: bench.point(point).position.value)


def _motion(phrase: Phrase) -> State:
    (point, _), wanted = phrase.point(), phrase.fixed("state", ("moving", "still"))
    return State(f"{point} is", wanted, lambda b: "moving" if b.point(point).moving else "still")


def _lamp(phrase: Phrase) -> State:
    signal, design = phrase.signal()
    lamp = phrase.name(f"lamp of {signal}", [each.name for each in design.lamps])
    return State(
        f"the {lamp} lamp of {signal} is",
        phrase.fixed("state", ("lit", "dark")),
        lambda bench: "lit" if lamp in bench.signal(signal).lit else "dark",
    )


def _lamps(phrase: Phrase) -> State:
    signal, design = phrase.signal()
    wanted = phrase.names(f"lamp of {signal}", [each.name for each in design.lamps])
    say = partial(several, none="no lamp")
    return State(f"{signal} really shows", say(wanted), lambda b: say(b.signal(signal).lit))


def _broken_rule(bench: Bench, since: Mark) -> str | None:
    judge = Judge.of(bench)
    if judge is None or (broken := judge.broken) is None:
        return None
    return f'{broken.element} {broken.text}, against the rule "{broken.rule.value}"'


WRONG_SIDE = Event("a safety rule is broken", _broken_rule)

TRUTH: dict[str, Callable[[Phrase], Condition]] = {
    "coil": _coil,
    "coils": _coils,
    "contact": _contact,
    "lies": _lies,
    "motion": _motion,
    "lamp": _lamp,
    "lamps": _lamps,
    "wrong-side": lambda _: WRONG_SIDE,
}
