"""What a step can watch: what the cabinet tells its peers and its log, and the plant's truth."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import TypeVar

from gateway.cabinet.alarms import COVERED
from gateway.problems import quoted
from gateway.protocols.broken_rail import CRACK, NORMAL, BlockState
from gateway.protocols.cab_bus.records import MAX_SPEED, ButtonState, PointState, SignalState
from gateway.reading import values
from gateway.settings.cabinet import BROKEN_RAIL, CAB_BUS, DEAD_MAN
from gateway.settings.rail import RBC
from hil_rig.bench.core import Bench
from hil_rig.bench.harness import Need
from hil_rig.bench.log import ALARM
from hil_rig.kinds.point.steps import POSITIONS
from hil_rig.kinds.point.verbs import ends
from hil_rig.kinds.table import of_every_kind
from hil_rig.safety.judge.cabinet import Judge
from hil_rig.scenario.meanings import Condition, Event, Mark, State, several
from hil_rig.scenario.phrase import Phrase
from hil_rig.scenario.tokens import NONE

S = TypeVar("S", SignalState, PointState, ButtonState)

UNKNOWN = "unknown"


def _connection(phrase: Phrase) -> State:
    name, wanted = phrase.element().name, phrase.fixed("state", ("up", "down"))
    subject = f"the interlocking's connection to {name} is"
    return State(subject, wanted, lambda bench: "up" if bench.established(name) else "down")


def _in_log(what: str, starts: str, text: str, told: Callable[[str], str] = str) -> Event:
    def find(bench: Bench, since: Mark) -> str | None:
        lines = bench.log.after(since.lines)
        found = (x for x in lines if told(x).startswith(starts) and text in told(x)[len(starts) :])
        return next((f"the log says: {line}" for line in found), None)

    return Event(what + (f" with {quoted(text)}" if text else ""), find, Need.LOG)


def _alarm(phrase: Phrase) -> Event:
    settings = phrase.settings
    subjects = [*settings.elements, *settings.bearers, *settings.devices]
    stanzas = {CAB_BUS: settings.cab, DEAD_MAN: settings.dead_man, BROKEN_RAIL: settings.rail}
    subjects += (name for name, stanza in stanzas.items() if stanza)
    if settings.rail and phrase.skip("block"):
        subject = f"block {phrase.block()}"
    else:
        subject = phrase.name("subject of an alarm", subjects)
    text = phrase.text("text") if phrase.more else ""
    alarm = f"an alarm of {subject}", f"{ALARM}{subject}: ", text
    # A fault that a standing alarm covers has its alarm, although none begins.
    covered = _in_log(*alarm, lambda x: ALARM + x[: -len(COVERED)] if x.endswith(COVERED) else x)
    return replace(_in_log(*alarm), wider=covered)


def _log(phrase: Phrase) -> Event:
    return _in_log("a line in the log", "", phrase.text("text, in double quotes"))


def _cab_peer(phrase: Phrase) -> State:
    wanted = phrase.fixed("station of the rig", [*phrase.stations, NONE])
    subject = "on the cab bus, the gateway's peer is"
    return State(subject, wanted, lambda bench: bench.bus.peer or NONE, Need.CAB_BUS)


def _told(name: str, noun: str, wanted: str, kind: type[S], say: Callable[[S], str]) -> State:
    def read(bench: Bench) -> str | None:
        heard = bench.bus.peer and bench.bus.player(bench.bus.peer).heard.get(name)
        return say(heard) if isinstance(heard, kind) else None

    return State(f"the cab bus gives the {noun} of {name} as", wanted, read, Need.CAB_BUS)


def _cab_speed(phrase: Phrase) -> State:
    def say(speed: int | None) -> str:
        return UNKNOWN if speed is None else f"{speed} km/h"

    name, limit = phrase.name("signal on the cab bus", phrase.cab.signals), None
    if not phrase.skip(UNKNOWN):
        limit = phrase.read("speed", values.between(values.integer, 0, MAX_SPEED))
    return _told(name, "speed limit", say(limit), SignalState, lambda x: say(x.speed))


def _cab_position(phrase: Phrase) -> State:
    name = phrase.name("point on the cab bus", phrase.cab.points)
    its_ends = ends(phrase.settings.elements[name]).items()
    sides: Mapping[str | None, str] = {side.name.lower(): end for end, side in its_ends}
    wanted = phrase.choice("position", {**POSITIONS, UNKNOWN: UNKNOWN})
    return _told(
        name, "position", wanted, PointState, lambda x: sides.get(x.position, x.position or UNKNOWN)
    )


def _cab_button(phrase: Phrase) -> State:
    words = {True: "pressed", False: "released", None: UNKNOWN}
    name = phrase.name("button of the cabinet", phrase.cab.buttons)
    wanted = phrase.fixed("state", list(words.values()))
    return _told(name, "state", wanted, ButtonState, lambda x: words[x.pressed])


def _block(phrase: Phrase) -> State:
    block, wanted = phrase.block(), phrase.fixed("state", ("open", "closed"))
    names = list(phrase.rail.detectors)

    def read(bench: Bench) -> str | None:
        states = (bench.rail.block_state(x, block) for x in names if bench.rail.detector(x).served)
        told = {"closed" if BlockState.TDB in x else "open" for x in states if x is not None}
        return " and ".join(sorted(told)) or None

    return State(f"for block {block}, the detectors are told", wanted, read)


def _rbc(phrase: Phrase) -> State:
    if RBC not in phrase.rail.bearers:
        raise ValueError(f"{phrase.settings.name} has no {RBC}")
    block, wanted = phrase.block(), phrase.fixed("state", ("normal", "cracked", "broken"))

    def read(bench: Bench) -> str | None:
        if not (bench.rail.rbc.served and bench.rail.rbc.findings):
            return None
        kind = max((x.kind for x in bench.rail.rbc.findings if x.block == block), default=NORMAL)
        return {NORMAL: "normal", CRACK: "cracked"}.get(kind, "broken")

    return State(f"for block {block}, the RBC is told", wanted, read)


def _coil(phrase: Phrase) -> State:
    element = phrase.element()
    name, coil = element.name, phrase.name(f"coil of {element.name}", element.outputs)
    wanted = phrase.fixed("state", ("on", "off"))
    subject = f"coil {coil} of {name} is"
    return State(subject, wanted, lambda bench: "on" if coil in bench.coils(name) else "off")


def _coils(phrase: Phrase) -> State:
    element = phrase.element()
    name, wanted = element.name, phrase.names(f"coil of {element.name}", element.outputs)
    say = partial(several, none="no coil")
    return State(f"{name} feeds", say(wanted), lambda bench: say(bench.coils(name)))


def _contact(phrase: Phrase) -> State:
    element = phrase.element()
    name, contact = element.name, phrase.contact(element)
    subject, wanted = f"contact {contact} of {name} is", phrase.fixed("state", ("made", "open"))
    return State(subject, wanted, lambda b: "made" if contact in b.contacts(name) else "open")


def _broken_rule(bench: Bench, since: Mark) -> str | None:
    judge = Judge.of(bench)
    if judge is None or (broken := judge.broken) is None:
        return None
    return f'{broken.element} {broken.text}, against the rule "{broken.rule.value}"'


WRONG_SIDE = Event("a safety rule is broken", _broken_rule)

CONDITIONS: dict[str, Callable[[Phrase], Condition]] = {
    **of_every_kind(lambda steps: steps.reported),
    "connection": _connection,
    "alarm": _alarm,
    "log": _log,
    "cab-peer": _cab_peer,
    "cab-speed": _cab_speed,
    "cab-position": _cab_position,
    "cab-button": _cab_button,
    "block": _block,
    "rbc": _rbc,
    # The plant itself, whatever the cabinet says of it
    "coil": _coil,
    "coils": _coils,
    "contact": _contact,
    **of_every_kind(lambda steps: steps.truth),
    "wrong-side": lambda _: WRONG_SIDE,
}
