"""Conditions on the plant itself, whatever the cabinet says of it."""

from collections.abc import Callable
from functools import partial

from hil_rig.bench.core import Bench
from hil_rig.kinds.table import of_every_kind
from hil_rig.safety.judge.cabinet import Judge
from hil_rig.scenario.meanings import Condition, Event, Mark, State, several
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
    **of_every_kind(lambda steps: steps.truth),
    "wrong-side": lambda _: WRONG_SIDE,
}
