"""What the detectors and the radio block centre are told."""

from collections.abc import Collection, Iterator, Mapping

from gateway.cabinet.cab.status import point_state, signal_state
from gateway.cabinet.controller import Controller
from gateway.elements.generic_io.behaviour import GenericIo
from gateway.elements.generic_io.output_channel import Demand
from gateway.elements.track.behaviour import TrackSection, TrainDetection
from gateway.protocols.broken_rail import BROKEN, BlockState, Finding, Status, Subject
from gateway.protocols.cab_bus import records
from gateway.settings.rail import Flag, RailSettings
from gateway.state.closures import Closures

Controllers = Mapping[str, Controller]
Sections = Mapping[str, tuple[Controller, TrackSection]]


def sections_of(controllers: Controllers) -> Sections:
    return {
        name: (controller, section)
        for controller in controllers.values()
        if isinstance(controller.element, TrainDetection)
        for name, section in controller.element.sections.items()
    }


def statuses(
    settings: RailSettings, controllers: Controllers, sections: Sections, closed: Collection[int]
) -> Iterator[Status]:
    blocks = {
        number: BlockState.TK * bool(block.section and sections[block.section][1].relay_up)
        | BlockState.RLK * _is_set(block.route_set, controllers)
        | BlockState.TDB * (number in closed)
        for number, block in settings.blocks.items()
    }
    signals = {n: _code(signal_state(controllers[x], {})) for n, x in settings.signals.items()}
    points = {n: _code(point_state(controllers[x])) for n, x in settings.points.items()}
    routes = {n: int(_is_set(flag, controllers)) for n, flag in settings.routes.items()}
    for subject, states in zip(Subject, (blocks, signals, points, routes), strict=True):
        if states:
            yield Status(settings.station, subject, states)


def findings(
    closed: Collection[int], closures: Closures, cracks: Mapping[int, Finding]
) -> tuple[Finding, ...]:
    """One for each block at fault. There is no type for a precaution, so that goes as a break."""
    known = {block: each.finding for block, each in closures.items()}
    found = {**cracks, **{block: known.get(block) or Finding(BROKEN, block) for block in closed}}
    return tuple(found[block] for block in sorted(found))


def _is_set(flag: Flag | None, controllers: Controllers) -> bool:
    if flag is None:
        return False
    element = controllers[flag[0]].element
    assert isinstance(element, GenericIo)
    return element.output_channels[flag[1]].commanded is Demand.ON


def _code(state: records.State) -> int:
    """The same as on the cab bus, where it begins the record."""
    return records.encode(state).value[0]
