"""The folder in which a daemon keeps its state, and its record there of the outputs it took.

The folder follows from the configuration's path alone, so a broken file cannot hide it.
"""

import json
from collections.abc import Mapping
from pathlib import Path

from gateway.problems import ConfigError, Problem, faults
from gateway.reading.file_text import read_text
from gateway.reading.nodes import VERSION, Node
from gateway.reading.terminals import Terminals
from gateway.settings.cabinet import Channel, DeviceSettings

FOLDER_MODE = 0o750
OUTPUTS = "outputs.json"
CLEAR_SOCKET = "clear.sock"
FEED_SOCKET = "status.sock"
FEED_VERSION = 1
STOPPED = "stopped, with every output off"
"""The last note of a run that ends in order."""


def state_folder(config: Path) -> Path:
    return config.absolute().parent / f"{config.stem}.state"


def outputs_record(devices: Mapping[str, DeviceSettings]) -> str:
    io = {
        name: {**device.typed, "active_low": [x.name for x in device.outputs if x.active_low]}
        for name, device in devices.items()
    }
    outputs = [str(Channel(name, line.name)) for name in devices for line in devices[name].outputs]
    record = {"version": VERSION, "io": io, "outputs": outputs}
    return json.dumps(record, ensure_ascii=False, indent=1) + "\n"


def recorded_outputs(config: Path) -> dict[str, DeviceSettings]:
    """The devices as the last daemon took them. Raises `ConfigError` without a sound record."""
    path = state_folder(config) / OUTPUTS
    problems: list[Problem] = []
    root = Node("the file", None, str(path), 1, problems)
    try:
        _grow(root, json.loads(read_text(path), object_pairs_hook=tuple))
    except json.JSONDecodeError as error:
        problems.append(Problem(root.file, error.lineno, f"not valid JSON: {error.msg}"))
    except (ValueError, RecursionError) as error:
        root.report(str(error))
    top = root.top(("io", "outputs"))
    terminals = Terminals(top["io"], config.absolute().parent)
    for node in top["outputs"].items():
        terminals.claim(node, "an output", output=True)
    devices = terminals.devices()
    if faults(problems):
        raise ConfigError(problems)
    return devices


def _grow(node: Node, value: object) -> Node:
    """The tree that YAML would give, without its lines. A pin must not wait for that library."""

    def branch(name: str, value: object) -> Node:
        return _grow(Node(name, "", node.file, node.line, node.problems), value)

    if isinstance(value, tuple):
        node.content = {key: branch(key, each) for key, each in value}
        if len(node.content) < len(value):
            node.refuse(f"{node.name} repeats a key")
    elif isinstance(value, list):
        node.content = [branch(node.name, each) for each in value]
    else:
        node.fill(value if isinstance(value, str) else json.dumps(value))
    return node
