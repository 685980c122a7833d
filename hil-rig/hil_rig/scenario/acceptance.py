"""An acceptance run for each part of a cabinet, written as steps from its settings alone."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from gateway.config.load import load
from gateway.elements.kinds import KINDS
from gateway.elements.signal.design import SignalDesign
from gateway.problems import ConfigError, Problem
from gateway.protocols.framed import FramedSettings
from gateway.protocols.rasta.settings import RastaSettings
from gateway.reading.document import open_document
from gateway.settings.cabinet import CAB_BUS, CabinetSettings, CabSettings, ElementSettings
from gateway.settings.links import DEAD_CABLE, LinkSettings
from gateway.settings.rail import BROKEN_RAIL, RBC, RailSettings
from gateway.times import SECOND
from hil_rig.scenario.element_runs import element_run, proof_time
from hil_rig.scenario.model import Scenario
from hil_rig.scenario.steps import read_step
from hil_rig.scenario.tokens import timed, written


def acceptance_runs(config: Path) -> list[Scenario]:
    """Every step has the line of the part that it tests. Raises `ConfigError`."""
    settings = load(config)
    top = open_document(config, (*KINDS, "links"), []).node.entries()
    lines = {
        (section, name): node.line
        for section, each in top.items()
        if isinstance(each.content, dict)
        for name, node in each.content.items()
    }
    runs = []
    for name, element in settings.elements.items():
        line = next(n for (at, key), n in lines.items() if key == name and at in KINDS)
        runs.append((f"{name} ({element.type_name})", line, element_run(element, settings)))
    for name, link in settings.links.items():
        runs.append((f"link {name}", lines["links", name], _link(link, settings)))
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


def _link(link: LinkSettings, settings: CabinetSettings) -> Iterator[str]:
    elements = [each for each in settings.elements.values() if each.link == link.name]
    signals = _signals(elements)
    if not elements:
        return
    name, first = written(link.name), written(elements[0].name)
    patience = _patience(link) + SECOND
    yield from _clear(signals)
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
    for signal, design in signals:
        yield f"expect aspect {written(signal.name)} {written(design.stop.name)} for 500ms"


def _signals(elements: Iterable[ElementSettings]) -> list[tuple[ElementSettings, SignalDesign]]:
    return [(x, x.design) for x in elements if isinstance(x.design, SignalDesign)]


def _clear(signals: Iterable[tuple[ElementSettings, SignalDesign]]) -> Iterator[str]:
    """Each to its least restrictive aspect."""
    for signal, design in signals:
        both = f"{written(signal.name)} {written(design.aspects[-1].name)}"
        yield f"show {both}"
        yield f"expect aspect {both} within {timed(proof_time(signal))}"


def _patience(link: LinkSettings) -> int:
    """How long the link may take to find a cut cable."""
    protocol = link.protocol
    if isinstance(protocol, RastaSettings):
        return protocol.t_max
    if isinstance(protocol, FramedSettings):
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
        within = timed(proof_time(settings.elements[signal]) + 2 * SECOND)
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
        signals = _signals(settings.elements[name] for name in block.signals)
        for detector in map(written, sorted(rail.covering(number))):
            yield f"expect block {number} open within 2s"
            yield from _clear(signals)
            yield f"inject broken-rail {detector} {number}"
            yield f"expect block {number} closed"
            for signal, _ in signals:
                yield f"expect coils {written(signal.name)} none within {timed(proof_time(signal))}"
            if block.section:
                yield f"expect occupancy {written(block.section)} disturbed"
            if RBC in rail.bearers:
                yield f"expect rbc {number} broken within 2s"
            yield f"repair broken-rail {detector} {number}"
            yield f"expect block {number} closed for 3s"
            yield f"clear {number}"
            yield f"expect block {number} open"
