"""The wiring table: what an engineer holds against the cabinet's drawings."""

from collections.abc import Iterator, Mapping, Sequence

from drivers.device import Line
from gateway.config.schedule.link_table import bearer_lines, link_lines
from gateway.elements.kinds import kind_of
from gateway.settings.cabinet import (
    CabinetSettings,
    CabSettings,
    Channel,
    DeadManSettings,
    ElementSettings,
)
from gateway.settings.rail import RBC, RailSettings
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
        *(list(_element(each, low)) for each in settings.elements.values()),
        *([list(_cab(settings.cab))] if settings.cab else []),
        *([list(_rail(settings.rail))] if settings.rail else []),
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


def _rail(rail: RailSettings) -> Iterator[str]:
    yield (
        f"Broken rail: station {rail.station}, on silence {rail.on_silence.name.lower()}, "
        f"a crack {'closes the block' if rail.close_on_crack else 'raises an alarm'}"
    )
    for name, bearers in rail.bearers.items():
        yield "  RBC" if name == RBC else f"  detector {name}"
        yield from (f"  {line}" for line in bearer_lines(bearers))
    for number, block in rail.blocks.items():
        yield (
            f"  block {number}: {block.metres[0]} to {block.metres[-1]} m, watched by "
            f"{', '.join(sorted(rail.covering(number)))}; closing it holds "
            f"{', '.join(filter(None, (block.section, *block.signals)))}"
        )


def _dead_man(dead_man: DeadManSettings) -> str:
    return f"Dead-man: {dead_man.output}, with a period of {spoken(dead_man.period)}"


def _element(element: ElementSettings, low: Mapping[str, set[Channel]]) -> Iterator[str]:
    yield from kind_of(element.kind).heading(element.design, element)
    width = max(map(len, (*element.outputs, *element.inputs)), default=0)
    for direction, channels in (("output", element.outputs), ("input", element.inputs)):
        for name, channel in channels.items():
            note = "  (active low)" if channel in low[direction] else ""
            yield f"  {direction:6}  {name:{width}}  {channel}{note}"
