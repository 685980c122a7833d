"""The wiring table: what an engineer holds against the cabinet's drawings."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from drivers.device import Line
from gateway.elements.kinds import kind_of
from gateway.protocols.framed import FramedSettings
from gateway.protocols.ktcs.frames import KtcsSettings
from gateway.settings.cabinet import CabinetSettings, CabSettings, Channel, ElementSettings
from gateway.settings.links import Bearer, Dial, LinkSettings, Listen, UdpBearer
from gateway.settings.rail import RBC, RailSettings
from gateway.times import spoken


def wiring_table(settings: CabinetSettings) -> str:
    """The links, then each element with its channels. There is no final newline."""
    devices = settings.devices.items()
    low = {
        "output": _active_low({name: device.outputs for name, device in devices}),
        "input": _active_low({name: device.inputs for name, device in devices}),
    }
    blocks: list[Iterable[str]] = [[f"Cabinet {settings.name}"]]
    blocks += map(_link, settings.links.values())
    blocks += (_element(each, low) for each in settings.elements.values())
    if settings.cab:
        blocks.append(_cab(settings.cab))
    if settings.rail:
        blocks.append(_rail(settings.rail))
    if dead_man := settings.dead_man:
        blocks.append([f"Dead-man: {dead_man.output}, with a period of {spoken(dead_man.period)}"])
    return "\n\n".join(map("\n".join, blocks))


def _active_low(lines: Mapping[str, Sequence[Line]]) -> set[Channel]:
    return {Channel(name, line.name) for name in lines for line in lines[name] if line.active_low}


def _link(link: LinkSettings) -> Iterator[str]:
    match link.protocol:
        case FramedSettings(heartbeat=beat):
            supervision = f"heartbeat {spoken(beat)}" if beat else "no heartbeat"
            kind = f"framed, to {link.interlocking}, {supervision}"
        case KtcsSettings(ack_timeout=timeout):
            kind = f"ktcs, to {link.interlocking}, ACK within {spoken(timeout)}"
        case rasta:
            kind = (
                f"RaSTA {'client' if rasta.is_client else 'server'} "
                f"{rasta.local_id:#x}, to {link.interlocking} {rasta.remote_id:#x}"
            )
    yield f"Link {link.name}: {kind}"
    yield from _bearers(link.bearers)


def _bearers(bearers: Iterable[Bearer]) -> Iterator[str]:
    for bearer in bearers:
        match bearer:
            case UdpBearer(local, remote):
                yield f"  local {local}  remote {remote}"
            case Listen(local, allow):
                yield f"  listen {local}  allow {', '.join(allow)}  {_security(bearer)}"
            case Dial(remote, source):
                yield f"  dial {remote}  {f'from {source}  ' if source else ''}{_security(bearer)}"


def _security(bearer: Listen | Dial) -> str:
    return f"(TLS, peer {bearer.tls.peer_name})" if bearer.tls else "(TCP)"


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
        yield from (f"  {line}" for line in _bearers(bearers))
    for number, block in rail.blocks.items():
        yield (
            f"  block {number}: {block.metres[0]} to {block.metres[-1]} m, watched by "
            f"{', '.join(sorted(rail.covering(number)))}; closing it holds "
            f"{', '.join(filter(None, (block.section, *block.signals)))}"
        )


def _element(element: ElementSettings, low: Mapping[str, set[Channel]]) -> Iterator[str]:
    yield from kind_of(element.kind).heading(element.design, element)
    width = max(map(len, (*element.outputs, *element.inputs)), default=0)
    for direction, channels in (("output", element.outputs), ("input", element.inputs)):
        for name, channel in channels.items():
            note = "  (active low)" if channel in low[direction] else ""
            yield f"  {direction:6}  {name:{width}}  {channel}{note}"
