"""The wiring table: what an engineer holds against the cabinet's drawings."""

from collections.abc import Iterator, Mapping, Sequence

from drivers.device import Line
from gateway.config.link_table import link_lines
from gateway.config.settings import (
    CabinetSettings,
    CabSettings,
    Channel,
    DeadManSettings,
    ElementSettings,
)
from gateway.elements.point_design import PointDesign
from gateway.times import spoken


def wiring_table(settings: CabinetSettings) -> str:
    """The links, then each element with its channels. There is no final newline."""
    devices = settings.devices.items()
    low = {
        "output": _active_low({name: device.outputs for name, device in devices}),
        "input": _active_low({name: device.inputs for name, device in devices}),
    }
    blocks = [
        [f"Cabinet {settings.name}"],
        *(list(link_lines(link)) for link in settings.links.values()),
        *([_heading(each), *_channels(each, low)] for each in settings.elements.values()),
        *([list(_cab(settings.cab))] if settings.cab else []),
        *([[_dead_man(settings.dead_man)]] if settings.dead_man else []),
    ]
    return "\n\n".join("\n".join(block) for block in blocks)


def _active_low(lines: Mapping[str, Sequence[Line]]) -> set[Channel]:
    return {Channel(name, line.name) for name in lines for line in lines[name] if line.active_low}


def _cab(cab: CabSettings) -> Iterator[str]:
    yield f"Cab bus: {cab.bus.role} on {cab.port}, {cab.bus.baud} baud"
    for name, speeds in cab.signals.items():
        limits = ", ".join(f"{aspect} {speed} km/h" for aspect, speed in speeds.items())
        yield f"  signal  {name}  {limits or 'no speed limits'}"
    yield from (f"  point   {name}" for name in cab.points)
    yield from (f"  button  {name}  {channel}" for name, channel in cab.buttons.items())


def _dead_man(dead_man: DeadManSettings) -> str:
    return f"Dead-man: {dead_man.output}, with a period of {spoken(dead_man.period)}"


def _heading(element: ElementSettings) -> str:
    design = element.design
    start = f"{element.name}: {element.type_name} on link {element.link}"
    if isinstance(design, PointDesign):
        return (
            f"Point {start}, normal is {design.normal_is.value}, "
            f"moves within {spoken(design.move_timeout)}"
        )
    return f"Signal {start}, shows {', '.join(aspect.name for aspect in design.aspects)}"


def _channels(element: ElementSettings, low: Mapping[str, set[Channel]]) -> Iterator[str]:
    width = max(map(len, (*element.outputs, *element.inputs)))
    for direction, channels in (("output", element.outputs), ("input", element.inputs)):
        for name, channel in channels.items():
            note = "  (active low)" if channel in low[direction] else ""
            yield f"  {direction:6}  {name:{width}}  {channel}{note}"
