"""A bench file: which of the rig's lines is wired to each line of the gateway under test."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from ipaddress import ip_address
from pathlib import Path

from gateway.config.load import load
from gateway.config.stanzas.bearers import one_host, read_tls
from gateway.problems import ConfigError, Problem, faults, listed
from gateway.reading import values
from gateway.reading.document import open_document
from gateway.reading.nodes import Node, Stanza
from gateway.reading.terminals import Terminals
from gateway.settings.cabinet import CAB_BUS, CabinetSettings, Channel, DeviceSettings
from gateway.settings.links import Address, Bearer, Dial, Tls, UdpBearer
from hil_rig.scenario.files import cabinet_file

_KEYS = ("cabinet", "io", "reads", "drives", CAB_BUS, "gateway", "tls")
_STANZAS = {True: "reads", False: "drives"}


@dataclass(frozen=True, slots=True)
class Wire:
    name: str
    """What it is to the cabinet, as in "W21 output WLR"."""
    gateway: Channel
    rig: Channel
    from_gateway: bool

    def __str__(self) -> str:
        start, end = f"gateway {self.gateway}", f"rig {self.rig}"
        return f"{self.name} ({f'{start} to {end}' if self.from_gateway else f'{end} to {start}'})"


@dataclass(frozen=True, slots=True)
class Adapter:
    port: Path
    kernel_rs485: bool = False


@dataclass(frozen=True, slots=True)
class BenchFile:
    config: Path
    cabinet: CabinetSettings
    devices: Mapping[str, DeviceSettings]
    """The rig's own."""
    wires: tuple[Wire, ...]
    adapter: Adapter | None
    bearers: Mapping[str, tuple[Bearer, ...]]
    """The cabinet's, with the gateway's address wherever its own file leaves that open."""
    tls: Mapping[str, Tls]
    """The interlocking's credentials, by link."""


def read_bench(path: Path) -> BenchFile:
    """Touches no hardware. Raises `ConfigError` with every fault."""
    problems: list[Problem] = []
    top = open_document(path, _KEYS, problems)
    folder = path.absolute().parent
    config = top["cabinet"].read(lambda name: cabinet_file(name, path.parent))
    if config is None:
        raise ConfigError(problems)
    try:
        cabinet = load(config)
    except ConfigError as error:
        raise ConfigError([*problems, *error.problems]) from error
    terminals = Terminals(top.optional("io"), folder)
    wires = [
        wire
        for from_gateway, key in _STANZAS.items()
        for wire in _wires(top.optional(key), cabinet, terminals, from_gateway=from_gateway)
    ]
    bench = BenchFile(
        config,
        cabinet,
        terminals.devices(),
        tuple(wires),
        _adapter(top[CAB_BUS], cabinet, folder) if CAB_BUS in top else None,
        _bearers(top, cabinet),
        _credentials(top.optional("tls"), cabinet, folder),
    )
    if faults(problems):
        raise ConfigError(problems)
    return bench


def lines_of(cabinet: CabinetSettings, *, output: bool) -> dict[Channel, str]:
    """What each output, or each input, of a cabinet's devices is for."""
    side = "output" if output else "input"
    lines = {
        channel: f"{element.name} {side} {name}"
        for element in cabinet.elements.values()
        for name, channel in (element.outputs if output else element.inputs).items()
        if channel.device != CAB_BUS
    }
    if output and cabinet.dead_man:
        lines[cabinet.dead_man.output] = "the dead-man"
    if not output and cabinet.cab:
        lines |= {channel: f"button {name}" for name, channel in cabinet.cab.buttons.items()}
    return lines


def _wires(
    stanza: Node, cabinet: CabinetSettings, terminals: Terminals, *, from_gateway: bool
) -> Iterator[Wire]:
    lines = lines_of(cabinet, output=from_gateway)
    known = {str(channel): channel for channel in lines}
    opposite = set(map(str, lines_of(cabinet, output=not from_gateway)))
    side, entries = "output" if from_gateway else "input", stanza.entries()
    for key, node in entries.items():
        if key in opposite and key not in known:
            other = _STANZAS[not from_gateway]
            node.refuse(f"{key} is no {side} of the gateway; it belongs under {other}")
        elif channel := node.lookup(f"gateway {side}", key, known):
            if rig := terminals.claim(node, lines[channel], output=not from_gateway):
                yield Wire(lines[channel], channel, rig, from_gateway)
            continue
        terminals.complete = False
    missing = [f"{key} ({lines[channel]})" for key, channel in known.items() if key not in entries]
    if missing or stanza.refused:
        terminals.complete = False
    # A key that is misspelt is one of the missing, and has had its message.
    if missing and not stanza.refused and entries.keys() <= known.keys():
        stanza.report(f"{stanza.name} has no wire for {listed(missing)}")


def _adapter(node: Node, cabinet: CabinetSettings, folder: Path) -> Adapter | None:
    if cabinet.cab is None:
        node.refuse(f"the cabinet {cabinet.name} has no {CAB_BUS}")
    stanza = node.stanza(("port", "kernel_rs485"))
    port = stanza["port"].read(folder.joinpath)
    kernel_rs485 = stanza.get("kernel_rs485", values.boolean)
    return Adapter(port, bool(kernel_rs485)) if port else None


def _bearers(top: Stanza, cabinet: CabinetSettings) -> dict[str, tuple[Bearer, ...]]:
    gateway = top.get("gateway", one_host)

    def located(name: str, bearer: Bearer) -> Bearer:
        if not _leaves_address_open(bearer):
            return bearer
        if "gateway" not in top:
            top["cabinet"].refuse(
                f"the cabinet's file does not say at which address {name} finds the gateway; "
                "add `gateway: ADDRESS` to this file"
            )
        port = bearer.local.port if bearer.local else 0
        return replace(bearer, local=Address(gateway or "", port))

    return {
        name: tuple(located(name, each) for each in bearers)
        for name, bearers in cabinet.bearers.items()
    }


def _leaves_address_open(bearer: Bearer) -> bool:
    if bearer.local:
        return ip_address(bearer.local.host).is_unspecified
    return isinstance(bearer, Dial) and not ip_address(bearer.remote.host).is_loopback


def _credentials(stanza: Node, cabinet: CabinetSettings, folder: Path) -> dict[str, Tls]:
    secured = {
        name: bearers
        for name, bearers in cabinet.bearers.items()
        if not isinstance(bearers[0], UdpBearer) and bearers[0].tls
    }
    entries = stanza.entries()
    if not stanza.refused and entries.keys() <= secured.keys():
        for name in secured.keys() - entries.keys():
            stanza.report(f"link {name} uses TLS; give the interlocking's files under tls")
    return {
        name: tls
        for name, node in entries.items()
        if node.lookup("TLS link", name, secured) and (tls := read_tls(node, folder))
    }
