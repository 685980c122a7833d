"""A copy of a cabinet's file that collides with no other run of it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path
from urllib.parse import quote

import yaml
from yaml.representer import SafeRepresenter

from gateway.config.load import load
from gateway.reading.file_text import read_text
from gateway.settings.cabinet import CAB_BUS, DeviceSettings
from gateway.settings.links import Address, Bearer, Listen, UdpBearer
from hil_rig.bench.daemon.ports import free_port
from hil_rig.bench.sockets.certificates import make_certificates


def relocate(config: Path, folder: Path, *, onto_wires: bool = False, page: bool = False) -> Path:
    """Copy `config` into `folder`, with its sockets and cab bus port there, on free ports.

    `kernel_rs485` is turned off, TLS gets new certificates, and the rest stays as it was typed.
    With `onto_wires`, every device becomes a `wire` device. With `page`, the monitor gets a free
    port too.
    Raises `ConfigError` for a file that is not valid.
    """
    settings = load(config)
    copy = folder / config.name
    if copy.resolve() == config.resolve():
        raise ValueError(f"the copy of {config} needs a folder of its own")
    root = yaml.compose(read_text(config), yaml.SafeLoader)
    assert root is not None, "an empty file does not load"
    for device in settings.devices.values() if onto_wires else ():
        _onto_wire(root, device)
    for index, path in enumerate(_find(root, "io", "*", "socket")):
        path.value = f"plant{index}.sock"
    # A pty has no direction to switch, and refuses the kernel's RS-485 mode.
    for key, value in ("port", "cab.tty"), ("socket", "cab.sock"), ("kernel_rs485", "false"):
        for setting in _find(root, CAB_BUS, key):
            setting.value = value
    stanzas = {each.kind for each in settings.elements.values()}
    for kind in (node for stanza in stanzas for node in _find(root, stanza, "*", "type")):
        if "/" in kind.value or "." in kind.value:
            kind.value = str(config.parent.absolute() / kind.value)
    if page:
        own = SafeRepresenter().represent_data({"monitor": {"listen": "127.0.0.1:1"}})
        root.value = [each for each in root.value if each[0].value != "monitor"] + own.value
    _move_bearers(root, settings.bearers)
    _new_certificates(root, settings.bearers, folder)
    folder.mkdir(parents=True, exist_ok=True)
    copy.write_text(yaml.serialize(root, allow_unicode=True), encoding="utf-8")
    return copy


def _new_certificates(root: yaml.Node, links: Mapping[str, Sequence[Bearer]], folder: Path) -> None:
    for index, (name, bearers) in enumerate(links.items()):
        if not isinstance(bearers[0], UdpBearer) and bearers[0].tls:
            tls = make_certificates(folder.absolute() / f"tls{index}", bearers[0].tls.peer_name)
            for key in "certificate", "key", "ca":
                for path in _find(root, "links", name, "tls", key):
                    path.value = str(getattr(tls, key))


def _onto_wire(root: yaml.Node, device: DeviceSettings) -> None:
    lines = *device.outputs, *device.inputs
    # A GPIO line may have a name with spaces, which a wire cannot.
    wires = {line.name: quote(line.name) for line in lines}
    for key, node in _scalars(root):
        name, _, line = (part.strip() for part in node.value.partition("/"))
        if name == device.name and line in wires and key != "type":
            node.value = f"{name}/{wires[line]}"
    low = [wires[line.name] for line in lines if line.active_low]
    keys = {"driver": "wire", "socket": "plant.sock", "active_low": low}
    for node in _find(root, "io", device.name):
        node.value = SafeRepresenter().represent_data(keys).value


def _move_bearers(root: yaml.Node, bearers: Mapping[str, Sequence[Bearer]]) -> None:
    """Every address goes to loopback. What was equal stays equal, and callers stay apart."""
    every = [each for name in bearers for each in bearers[name]]
    callers = dict.fromkeys(host for x in every if isinstance(x, Listen) for host in x.allow)
    hosts = {host: f"127.0.0.{1 + number}" for number, host in enumerate(callers)}
    moved: dict[Address, str] = {}
    for key, node in _scalars(root):
        with suppress(ValueError):
            if key == "allow":
                node.value = hosts.get(str(ip_address(node.value)), "127.0.0.1")
            else:
                old = Address.read(node.value)
                if old not in moved:
                    host = hosts.get(old.host, "127.0.0.1") if key == "remote" else "127.0.0.1"
                    moved[old] = f"{host}:{free_port(host)}"
                node.value = moved[old]


def _scalars(node: yaml.Node, key: str = "") -> Iterator[tuple[str, yaml.Node]]:
    """Every single value, with the key that it stands under."""
    if isinstance(node, yaml.MappingNode):
        for name, value in node.value:
            yield from _scalars(value, name.value)
    elif isinstance(node, yaml.SequenceNode):
        for member in node.value:
            yield from _scalars(member, key)
    else:
        yield key, node


def _find(node: yaml.Node, *keys: str) -> Iterator[yaml.Node]:
    """The nodes at the end of a path of keys, in which "*" is any key or any member of a list."""
    if not keys:
        yield node
    elif isinstance(node, yaml.MappingNode):
        for key, value in node.value:
            if keys[0] in ("*", key.value):
                yield from _find(value, *keys[1:])
    elif isinstance(node, yaml.SequenceNode):
        for member in node.value:
            yield from _find(member, *keys[1:])
