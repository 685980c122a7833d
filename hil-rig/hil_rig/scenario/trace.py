"""What went over a bench's wires and links, in a test engineer's words."""

from dataclasses import replace

from gateway.settings.cabinet import CAB_BUS
from hil_rig.bench.core import Bench
from hil_rig.bench.terms import title_of
from hil_rig.kinds.table import kind_of
from hil_rig.peers.interlocking import Direction
from hil_rig.plant.apparatus import Edge
from hil_rig.scenario.results import Telegram, Trace


def trace_of(bench: Bench) -> Trace:
    edges = sorted(bench.trace, key=lambda edge: edge.time)
    levels: dict[Edge, bool] = {}
    for name, element in bench.settings.elements.items():
        coils, contacts = bench.coils(name), bench.contacts(name)
        wired = (x for x, wire in element.inputs.items() if wire.device != CAB_BUS)
        levels |= {Edge(0, name, "coil", x, False): x in coils for x in element.outputs}
        levels |= {Edge(0, name, "contact", x, False): x in contacts for x in wired}
    for edge in reversed(edges):
        if (terminal := replace(edge, time=0, on=False)) in levels:
            levels[terminal] = not edge.on
    return Trace(
        tuple(replace(terminal, on=on) for terminal, on in levels.items()),
        tuple(edge for edge in edges if replace(edge, time=0, on=False) in levels),
        tuple(sorted(_telegrams(bench), key=lambda telegram: telegram.time)),
        bench.now,
    )


def _telegrams(bench: Bench) -> list[Telegram]:
    elements = bench.settings.elements.values()
    owners = {name.rstrip("_"): each for each in elements for name in (each.name, *each.parts)}
    found = []
    for interlocking in bench.interlockings.values():
        for time, direction, telegram in interlocking.history:
            sent = direction is Direction.SENT
            name = telegram.receiver if sent else telegram.sender
            if element := owners.get(name):
                part = "" if name == element.name.rstrip("_") else f"{name} "
                message = telegram.message
                text = part + (kind_of(element).in_words(message, element) or title_of(message))
                found.append(Telegram(time, element.name, "command" if sent else "report", text))
    return found
