"""The steps that do something: to an element, a connection, a button or the daemon."""

from collections.abc import Callable
from functools import partial

from gateway.protocols.sci.messages import ReleaseForMaintenance
from gateway.settings.cabinet import CAB_BUS
from gateway.settings.links import UdpBearer
from hil_rig.bench.core import Bench
from hil_rig.bench.harness import Need
from hil_rig.kinds.table import of_every_kind
from hil_rig.peers.interlocking import Interlocking
from hil_rig.scenario.meanings import Action
from hil_rig.scenario.phrase import Phrase

DAEMON_DOWN = "daemon down"


def _pdi(act: Callable[[Interlocking, str, int], None], phrase: Phrase) -> Action:
    name = phrase.element().name
    return Action(lambda bench: act(bench.interlocking(name), name, bench.now))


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
    return Action(lambda bench: bench.network.hang_up(link, bearer), Need.LINK_FAULTS)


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
    **of_every_kind(lambda steps: steps.commands),
    "connect": partial(_pdi, Interlocking.open),
    "disconnect": partial(_pdi, Interlocking.close),
    "maintenance": _maintenance,
    "hang-up": _hang_up,
    **of_every_kind(lambda steps: steps.actions),
    "press": partial(_button, down=True),
    "release": partial(_button, down=False),
    "force": _force,
    "clear": _clear,
    "daemon": _daemon,
    "stall": _stall,
}
