"""The steps that do something: commands, trains, hands on switches, and the daemon's life."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial

from gateway.protocols.sci.messages import Level, ReleaseForMaintenance, SetLuminosity
from gateway.settings.cabinet import CAB_BUS
from gateway.settings.links import UdpBearer
from hil_rig.bench.core import Bench
from hil_rig.bench.harness import Need
from hil_rig.bench.io_verbs import COMMANDS
from hil_rig.scenario.phrase import Phrase

ON_OFF = {"on": True, "off": False}
LEVELS = {"day": Level.DAY, "night": Level.NIGHT}
DAEMON_DOWN = "daemon down"


@dataclass(frozen=True, slots=True)
class Action:
    """It takes no time of its own. `do` may return a remark, or raise `ValueError`."""

    do: Callable[[Bench], str | None]
    need: Need | None = None
    begins: Hashable = None
    """A fault, which must not be there already."""
    ends: Hashable = None
    """A fault, which must be there."""


def _move(phrase: Phrase) -> Action:
    (point, _), end = phrase.point(), phrase.fixed("end", ("normal", "reverse"))
    return Action(lambda bench: bench.move(point, end))


def _show(phrase: Phrase) -> Action:
    signal, design = phrase.signal()
    aspect = phrase.name(f"aspect of {signal}", [each.name for each in design.aspects])
    dark = phrase.skip("dark")
    return Action(lambda bench: bench.show(signal, aspect, dark=dark))


def _dim(phrase: Phrase) -> Action:
    (signal, _), level = phrase.signal(), phrase.choice("luminosity", LEVELS)
    return Action(lambda bench: bench.command(signal, SetLuminosity(level)))


def _set(phrase: Phrase) -> Action:
    element, design = phrase.io()
    states: dict[str, str] = {}
    while phrase.more or not states:
        output = phrase.name(f"output of {element}", [x.name for x in design.output_channels])
        if output in states:
            raise ValueError(f"{output} is set twice")
        states[output] = phrase.fixed("state", COMMANDS)
    return Action(lambda bench: bench.set_outputs(element, states))


def _connect(phrase: Phrase) -> Action:
    name = phrase.element().name
    return Action(lambda bench: bench.interlocking(name).open(name, bench.now))


def _disconnect(phrase: Phrase) -> Action:
    name = phrase.element().name
    return Action(lambda bench: bench.interlocking(name).close(name, bench.now))


def _maintenance(phrase: Phrase) -> Action:
    element = phrase.element()
    dialect = phrase.settings.links[element.link].dialect
    if not dialect.carries(ReleaseForMaintenance):
        raise ValueError(f"link {element.link} speaks {dialect.name}, which has no such release")
    return Action(lambda bench: bench.release_for_maintenance(element.name))


def _hang_up(phrase: Phrase) -> Action:
    link = phrase.link()
    bearer = phrase.bearer(link)
    if isinstance(phrase.settings.bearers[link][0], UdpBearer):
        raise ValueError(f"{link} runs over UDP, which has no connection to hang up")
    return Action(lambda bench: bench.hang_up(link, bearer), Need.LINK_FAULTS)


def _switch(phrase: Phrase) -> Action:
    element, design = phrase.io()
    wires = phrase.settings.elements[element].inputs
    contacts = {each.name: each.contacts for each in design.input_channels}
    name = phrase.name(f"input of {element}", contacts)
    if all(wires[contact].device == CAB_BUS for contact in contacts[name]):
        raise ValueError(f"{name} is a button of the MMI; use press and release")
    on = phrase.choice("state", ON_OFF)
    return Action(lambda bench: bench.set_input(element, name, on=on))


def _train(phrase: Phrase, *, enters: bool) -> Action:
    section = phrase.section().name
    return Action(lambda bench: (bench.occupy if enters else bench.vacate)(section))


def _button(phrase: Phrase, *, down: bool) -> Action:
    wires = (wire for each in phrase.settings.elements.values() for wire in each.inputs.values())
    atp = phrase.cab.bus.role.is_atp
    heeded = [wire.line for wire in wires if wire.device == CAB_BUS]
    button = phrase.name("button", heeded if atp else phrase.cab.buttons)
    return Action(lambda bench: bench.press(button, down=down), Need.CAB_BUS if atp else None)


def _force(phrase: Phrase) -> Action:
    element = phrase.element()
    contact = phrase.contact(element)
    made = phrase.choice("level", {"made": True, "open": False, "free": None})
    return Action(lambda bench: bench.force(element.name, contact, made))


def _clear(phrase: Phrase) -> Action:
    block = phrase.block()

    def ask(bench: Bench) -> str | None:
        refusal = bench.clear(block)
        return refusal and f"refused: {refusal}"

    return Action(ask, Need.CLEAR)


def _daemon(phrase: Phrase) -> Action:
    actions = {
        "kill": Action(Bench.kill, Need.PROCESS, begins=DAEMON_DOWN),
        "stop": Action(Bench.stop, Need.PROCESS, begins=DAEMON_DOWN),
        "start": Action(lambda bench: bench.restart(), Need.PROCESS, ends=DAEMON_DOWN),
    }
    return phrase.choice("order", actions)


def _stall(phrase: Phrase) -> Action:
    duration = phrase.duration()
    return Action(lambda bench: bench.stall(duration), Need.STALL)


ACTIONS: dict[str, Callable[[Phrase], Action]] = {
    "move": _move,
    "show": _show,
    "dim": _dim,
    "set": _set,
    "connect": _connect,
    "disconnect": _disconnect,
    "maintenance": _maintenance,
    "hang-up": _hang_up,
    "switch": _switch,
    "occupy": partial(_train, enters=True),
    "vacate": partial(_train, enters=False),
    "press": partial(_button, down=True),
    "release": partial(_button, down=False),
    "force": _force,
    "clear": _clear,
    "daemon": _daemon,
    "stall": _stall,
}
