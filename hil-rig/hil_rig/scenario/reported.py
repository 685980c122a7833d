"""Conditions on what the cabinet says: to the interlocking, the cab, the detectors and its log."""

from collections.abc import Callable, Mapping
from itertools import islice
from typing import TypeVar

from gateway.problems import quoted
from gateway.protocols.broken_rail import CRACK, NORMAL, BlockState
from gateway.protocols.cab_bus.records import MAX_SPEED, ButtonState, PointState, SignalState
from gateway.protocols.sci import messages as m
from gateway.reading import values
from gateway.settings.cabinet import CAB_BUS, DEAD_MAN
from gateway.settings.rail import BROKEN_RAIL, RBC
from hil_rig.bench import terms
from hil_rig.bench.core import Bench
from hil_rig.bench.harness import Need
from hil_rig.bench.log import ALARM
from hil_rig.scenario.conditions import Condition, Event, Mark, State
from hil_rig.scenario.phrase import Phrase
from hil_rig.scenario.tokens import NONE

M = TypeVar("M", bound=m.Message)
S = TypeVar("S", SignalState, PointState, ButtonState)

UNKNOWN = "unknown"
POSITIONS = {
    "normal": "normal",
    "reverse": "reverse",
    NONE: terms.NO_END_POSITION,
    "unintended": "unintended",
}


def _last(name: str, kind: type[M], say: Callable[[M], str]) -> Callable[[Bench], str | None]:
    return lambda bench: None if (report := bench.latest(name, kind)) is None else say(report)


def _position(phrase: Phrase) -> State:
    (point, _), wanted = phrase.point(), phrase.choice("position", POSITIONS)
    return State(f"{point} reports", wanted, lambda bench: bench.position(point))


def _ability(phrase: Phrase) -> State:
    point, design = phrase.point()
    dialect = phrase.settings.links[phrase.settings.elements[point].link].dialect
    if not (design.report_ability and dialect.carries(m.AbilityToMove)):
        raise ValueError(f"{point} does not report its ability to move")
    wanted = phrase.fixed("ability", ("able", "unable"))
    read = _last(point, m.AbilityToMove, lambda x: "able to move" if x.able else "unable to move")
    return State(f"{point} reports", f"{wanted} to move", read)


def _movement_failed(phrase: Phrase) -> Event:
    point, _ = phrase.point()
    link, what = phrase.settings.elements[point].link, f"{point} reports Movement Failed"

    def find(bench: Bench, since: Mark) -> str | None:
        far = bench.interlockings[link]
        for *_, telegram in islice(reversed(far.history), far.recorded - since.telegrams[link]):
            if telegram.sender == point.rstrip("_") and telegram.message == m.MovementFailed():
                return what
        return None

    return Event(what, find)


def _aspect(phrase: Phrase) -> State:
    signal, design = phrase.signal()
    names = [*(each.name for each in design.aspects), "dark", NONE]
    wanted = terms.NO_ASPECT if phrase.skip(NONE) else phrase.name(f"aspect of {signal}", names)
    return State(f"{signal} reports", wanted, lambda bench: bench.aspect(signal))


def _luminosity(phrase: Phrase) -> State:
    (signal, _), wanted = phrase.signal(), phrase.fixed("luminosity", ("day", "night"))
    read = _last(signal, m.LuminosityStatus, lambda x: x.level.name.lower())
    return State(f"{signal} reports its luminosity as", wanted, read)


def _input(phrase: Phrase) -> State:
    io, design = phrase.io()
    name = phrase.name(f"input of {io}", [each.name for each in design.input_channels])
    wanted = phrase.fixed("state", ("on", "off", "disturbed"))
    return State(f"{io} reports input {name} as", wanted, lambda b: b.input_state(io, name))


def _output(phrase: Phrase) -> State:
    io, design = phrase.io()
    name = phrase.name(f"output of {io}", [each.name for each in design.output_channels])
    wanted = phrase.choice("state", {"undisturbed": "not disturbed", "disturbed": "disturbed"})
    return State(f"{io} reports output {name} as", wanted, lambda b: b.output_state(io, name))


def _occupancy(phrase: Phrase) -> State:
    name = phrase.section().name
    wanted = phrase.fixed("occupancy", ("vacant", "occupied", "disturbed"))
    return State(f"{name} reports", wanted, lambda bench: bench.occupancy(name))


def _supply(phrase: Phrase) -> State:
    section = phrase.section()
    if section.power is None:
        raise ValueError(f"{section.name} has no power contact")
    read = _last(section.name, m.OccupancyStatus, lambda x: x.power.name.lower())
    wanted = phrase.fixed("state", ("good", "failed"))
    return State(f"{section.name} reports its supply as", wanted, read)


def _connection(phrase: Phrase) -> State:
    name, wanted = phrase.element().name, phrase.fixed("state", ("up", "down"))
    subject = f"the interlocking's connection to {name} is"
    return State(subject, wanted, lambda bench: "up" if bench.established(name) else "down")


def _in_log(what: str, starts: str, text: str) -> Event:
    def find(bench: Bench, since: Mark) -> str | None:
        lines = bench.log.after(since.lines)
        found = (x for x in lines if x.startswith(starts) and text in x.removeprefix(starts))
        return next((f"the log says: {line}" for line in found), None)

    return Event(what + (f" with {quoted(text)}" if text else ""), find, Need.LOG)


def _alarm(phrase: Phrase) -> Event:
    settings = phrase.settings
    subjects = [*settings.elements, *settings.bearers, *settings.devices]
    sections = {CAB_BUS: settings.cab, DEAD_MAN: settings.dead_man, BROKEN_RAIL: settings.rail}
    subjects += (name for name, section in sections.items() if section)
    if settings.rail and phrase.skip("block"):
        subject = f"block {phrase.block()}"
    else:
        subject = phrase.name("subject of an alarm", subjects)
    text = phrase.text("text") if phrase.more else ""
    return _in_log(f"an alarm of {subject}", f"{ALARM}{subject}: ", text)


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
    ends = terms.ends(phrase.settings.elements[name])
    sides: Mapping[str | None, str] = {side.name.lower(): end for end, side in ends.items()}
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
        states = (bench.block_state(x, block) for x in names if bench.detector(x).served)
        told = {"closed" if BlockState.TDB in x else "open" for x in states if x is not None}
        return " and ".join(sorted(told)) or None

    return State(f"for block {block}, the detectors are told", wanted, read)


def _rbc(phrase: Phrase) -> State:
    if RBC not in phrase.rail.bearers:
        raise ValueError(f"{phrase.settings.name} has no {RBC}")
    block, wanted = phrase.block(), phrase.fixed("state", ("normal", "cracked", "broken"))

    def read(bench: Bench) -> str | None:
        if not (bench.rbc.served and bench.rbc.findings):
            return None
        kind = max((x.kind for x in bench.rbc.findings if x.block == block), default=NORMAL)
        return {NORMAL: "normal", CRACK: "cracked"}.get(kind, "broken")

    return State(f"for block {block}, the RBC is told", wanted, read)


REPORTED: dict[str, Callable[[Phrase], Condition]] = {
    "position": _position,
    "ability": _ability,
    "movement-failed": _movement_failed,
    "aspect": _aspect,
    "luminosity": _luminosity,
    "input": _input,
    "output": _output,
    "occupancy": _occupancy,
    "supply": _supply,
    "connection": _connection,
    "alarm": _alarm,
    "log": _log,
    "cab-peer": _cab_peer,
    "cab-speed": _cab_speed,
    "cab-position": _cab_position,
    "cab-button": _cab_button,
    "block": _block,
    "rbc": _rbc,
}
