"""A copy of a cabinet's file that collides with no other run of it."""

import socket
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

import yaml

from gateway.config.load import load
from gateway.config.settings import CAB_BUS
from gateway.config.text import read_text


def relocate(config: Path, folder: Path) -> Path:
    """Copy `config` into `folder`, with its sockets and cab bus port there, on free UDP ports.

    `kernel_rs485` is turned off, and every other value stays as it was typed.
    Raises `ConfigError` for a file that is not valid.
    """
    load(config)
    copy = folder / config.name
    if copy.resolve() == config.resolve():
        raise ValueError(f"the copy of {config} needs a folder of its own")
    root = yaml.compose(read_text(config), yaml.SafeLoader)
    assert root is not None, "an empty file does not load"
    for index, path in enumerate(_find(root, "io", "*", "socket")):
        path.value = f"plant{index}.sock"
    # A pty has no direction to switch, and refuses the kernel's RS-485 mode.
    for key, value in ("port", "cab.tty"), ("socket", "cab.sock"), ("kernel_rs485", "false"):
        for setting in _find(root, CAB_BUS, key):
            setting.value = value
    for kind in *_find(root, "points", "*", "type"), *_find(root, "signals", "*", "type"):
        if "/" in kind.value or "." in kind.value:
            kind.value = str(config.parent.absolute() / kind.value)
    # The probes stay bound until all are chosen, or the kernel could give one port twice.
    with ExitStack() as probes:
        for address in _find(root, "links", "*", "channels", "*", "*"):
            probe = probes.enter_context(socket.socket(socket.AF_INET, socket.SOCK_DGRAM))
            probe.bind(("127.0.0.1", 0))
            address.value = f"127.0.0.1:{probe.getsockname()[1]}"
    folder.mkdir(parents=True, exist_ok=True)
    copy.write_text(yaml.serialize(root, allow_unicode=True), encoding="utf-8")
    return copy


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
