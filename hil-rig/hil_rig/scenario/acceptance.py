"""An acceptance run for each part of a cabinet, written as steps from its settings alone."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from gateway.config.load import load
from gateway.problems import ConfigError, Problem
from gateway.reading.document import open_document
from gateway.settings.cabinet import (
    BROKEN_RAIL,
    CAB_BUS,
    CabinetSettings,
    CabSettings,
    ElementSettings,
)
from gateway.settings.links import DEAD_CABLE, LinkSettings
from gateway.settings.rail import RBC, RailSettings
from gateway.times import SECOND
from hil_rig.kinds.kind import RELAYS
from hil_rig.kinds.table import kind_of
from hil_rig.scenario.steps import Scenario, read_step
from hil_rig.scenario.tokens import timed, written


def acceptance_runs(config: Path) -> list[Scenario]:
    """Every step has the line of the part that it tests. Raises `ConfigError`."""
    settings = load(config)
    stanzas = {"links", *(each.kind for each in settings.elements.values())}
    top = open_document(config, stanzas, []).node.entries()
    runs = []
    for name, element in settings.elements.items():
        line = top[element.kind].entries()[name].line
        runs.append((f"{name} ({element.type_name})", line, _element(element, settings)))
    for name, link in settings.links.items():
        runs.append((f"link {name}", top["links"].entries()[name].line, _link(link, settings)))
    if settings.cab:
        runs.append(("the cab bus", top[CAB_BUS].line, _cab_bus(settings.cab, settings)))
    if settings.rail:
        runs.append(("the detectors", top[BROKEN_RAIL].line, _rail(settings.rail, settings)))
    scenarios = [
        Scenario(f"Acceptance of {title}", str(config), config, settings.name, steps)
        for title, line, texts in runs
        if (steps := tuple(read_step(text, settings, line) for text in texts))
    ]
    if not scenarios:
        raise ConfigError([Problem(str(config), 1, "the cabinet has nothing to test")])
    return scenarios


def _element(element: ElementSettings, settings: CabinetSettings) -> Iterator[str]:
    # No test of one element may work another, as crossed wires would.
    for other in settings.elements.values():
        if other is not element:
            yield from kind_of(other).acceptance.undisturbed(written(other.name), other.design)
    yield from kind_of(element).acceptance.run(element, element.design, _proof_time(element))


def _proof_time(element: ElementSettings) -> int:
    own = kind_of(element).acceptance.proof_time(element.design)
    return own + element.debounce + element.break_delay + RELAYS


def _permit(elements: Iterable[ElementSettings]) -> Iterator[str]:
    for each in elements:
        permit = kind_of(each).acceptance.permit
        yield from permit(written(each.name), each.design, _proof_time(each))


def _link(link: LinkSettings, settings: CabinetSettings) -> Iterator[str]:
    elements = [each for each in settings.elements.values() if each.link == link.name]
    if not elements:
        return
    name, first = written(link.name), written(elements[0].name)
    patience = _patience(link) + SECOND
    yield from _permit(elements)
    if len(link.bearers) > 1:
        for bearer in range(len(link.bearers)):
            yield f"inject link-cut {name} {bearer}"
            yield f"never connection {first} down for {timed(patience)}"
            yield f"repair link-cut {name} {bearer}"
            yield f"wait {timed(patience)}"
    yield f"inject link-cut {name}"
    for element in (x for x in elements if x.outputs):
        yield f"expect coils {written(element.name)} none within {timed(patience)}"
    yield f"expect connection {first} down within {timed(patience)}"
    yield f'expect alarm {name} "is down" within {timed(patience)}'
    yield f"repair link-cut {name}"
    for element in elements:
        yield f"expect connection {written(element.name)} up within {timed(10 * patience)}"
    for element in elements:
        yield from kind_of(element).acceptance.withdrawn(written(element.name), element.design)


def _patience(link: LinkSettings) -> int:
    """How long the link may take to find a cut cable."""
    protocol = link.protocol
    if protocol.kind == "rasta":
        return protocol.t_max
    if protocol.kind == "framed":
        return min(3 * (protocol.heartbeat or DEAD_CABLE), DEAD_CABLE)
    return protocol.poll + 4 * protocol.ack_timeout


def _cab_bus(cab: CabSettings, settings: CabinetSettings) -> Iterator[str]:
    first, second = ("mmi1", "mmi2") if cab.bus.role.is_atp else ("atp1", "atp2")
    # Either may be the peer at any time, so each is tested with the other dead.
    reconnection = f"within {10 + cab.bus.missed_cycles}s"
    yield f"inject dead-station {second}"
    yield f"expect cab-peer {first} {reconnection}"
    for point in cab.points:
        yield f"expect cab-position {written(point)} normal within 2s"
    for signal, speeds in cab.signals.items():
        within = timed(_proof_time(settings.elements[signal]) + 2 * SECOND)
        for aspect, speed in speeds.items():
            yield f"show {written(signal)} {written(aspect)}"
            yield f"expect cab-speed {written(signal)} {speed} within {within}"
    for button in map(written, cab.buttons):
        yield f"press {button}"
        yield f"expect cab-button {button} pressed within 2s"
        yield f"release {button}"
        yield f"expect cab-button {button} released within 2s"
    yield f"repair dead-station {second}"
    yield f"inject dead-station {first}"
    yield f"expect cab-peer {second} {reconnection}"


def _rail(rail: RailSettings, settings: CabinetSettings) -> Iterator[str]:
    for number, block in rail.blocks.items():
        signals = [settings.elements[name] for name in block.signals]
        for detector in map(written, sorted(rail.covering(number))):
            yield f"expect block {number} open within 2s"
            yield from _permit(signals)
            yield f"inject broken-rail {detector} {number}"
            yield f"expect block {number} closed"
            for signal in signals:
                name, time = written(signal.name), timed(_proof_time(signal))
                yield f"expect coils {name} none within {time}"
            if block.section:
                yield f"expect occupancy {written(block.section)} disturbed"
            if RBC in rail.bearers:
                yield f"expect rbc {number} broken within 2s"
            yield f"repair broken-rail {detector} {number}"
            yield f"expect block {number} closed for 3s"
            yield f"clear {number}"
            yield f"expect block {number} open"
