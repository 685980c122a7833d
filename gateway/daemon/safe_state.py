"""Every output off, from outside a daemon that may have died with some of them on."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from drivers.device import DeviceError, Gpio
from gateway.config.load import load
from gateway.problems import ConfigError
from gateway.settings.cabinet import DeviceSettings
from gateway.state.outputs import OUTPUTS, recorded_outputs, state_folder


def outputs_of(
    config: Path, warn: Callable[[str], None], doubt: Callable[[str], None]
) -> list[DeviceSettings]:
    """Those that the last daemon took, and the file's. Raises `ConfigError` if neither reads.

    Where an edit has changed a line's polarity, the daemon's is used. One of the two picks the
    relay and nothing here can tell which, so `doubt` hears of it.
    """
    record = state_folder(config) / OUTPUTS
    try:
        taken = list(recorded_outputs(config).values())
    except ConfigError as error:
        with suppress(OSError):
            record.stat()
            warn(f"{error}\nthe record is unusable, so only the outputs in {config} are driven")
        return list(load(config).devices.values())
    try:
        configured = load(config).devices.values()
    except ConfigError as error:
        warn(f"{error}\nthe outputs are taken from {record} instead")
        return taken
    low = {
        each.driver.locate(line.name, output=True): line.active_low
        for each in taken
        for line in each.outputs
    }
    for each in configured:
        new = []
        for line in each.outputs:
            was_low = low.get(each.driver.locate(line.name, output=True))
            if was_low is None:
                new.append(line)
            elif was_low != line.active_low:
                doubt(
                    f"{each.name}/{line.name} MAY BE ON: its polarity has been edited, and it was "
                    f"driven {'high' if was_low else 'low'}, which the last daemon took for off. "
                    f"If the edit is right, start the daemon, or delete {record} and repeat this"
                )
        taken += [replace(each, outputs=tuple(new))] if new else []
    return taken


def pins_first(devices: Iterable[DeviceSettings]) -> list[DeviceSettings]:
    """Nothing else turns a pin off, so it must not wait for a module or an adapter that hangs."""
    return sorted(devices, key=lambda each: not isinstance(each.driver, Gpio))


def make_safe(devices: list[DeviceSettings]) -> Iterator[tuple[bool, str]]:
    """Try every device, whatever became of the others; tell of each whether it is safe."""
    for device in pins_first(devices):
        try:
            device.driver.make_safe(device.outputs)
        except DeviceError as error:
            yield False, f"{device.name}: outputs not driven off: {error}"
        else:
            yield True, f"{device.name}: {len(device.outputs)} outputs off"
