"""The folder in which a daemon keeps its state, and its record there of the outputs it took.

The folder follows from the configuration's path alone, so a broken file cannot hide it.
"""

import json
from collections.abc import Mapping
from pathlib import Path

from gateway.problems import ConfigError, Problem, faults
from gateway.reading.document import VERSION, open_document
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
    problems: list[Problem] = []
    top = open_document(state_folder(config) / OUTPUTS, ("io", "outputs"), problems)
    terminals = Terminals(top["io"], config.absolute().parent)
    for node in top["outputs"].items():
        terminals.claim(node, "an output", output=True)
    devices = terminals.devices()
    if faults(problems):
        raise ConfigError(problems)
    return devices
