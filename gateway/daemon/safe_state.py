"""Every output off, from outside a daemon that may have died with some of them on."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from drivers.device import DeviceError, Gpio
from gateway.problems import ConfigError
from gateway.settings.cabinet import DeviceSettings
from gateway.state.outputs import OUTPUTS, recorded_outputs, state_folder

Outcome = tuple[bool, str]
"""Whether something is safe, and what to say of it."""


def make_safe(config: Path, warn: Callable[[str], None]) -> Iterator[Outcome]:
    """The outputs that the last daemon took, and the file's. Raises `ConfigError` if neither reads.

    Every device is tried, whatever became of the others.
    """
    record = state_folder(config) / OUTPUTS
    try:
        taken = recorded_outputs(config).values()
    except ConfigError as error:
        with suppress(OSError):
            record.stat()
            warn(f"{error}\nthe record is unusable, so only the outputs in {config} are driven")
        yield from _turn_off(_configured(config))
        return
    yield from _turn_off(each for each in taken if isinstance(each.driver, Gpio))
    try:
        added, doubts = _edits(taken, _configured(config), record)
    except ConfigError as error:
        warn(f"{error}\nthe outputs are taken from {record} instead")
        added, doubts = [], []
    yield from _turn_off([*(each for each in taken if not isinstance(each.driver, Gpio)), *added])
    yield from ((False, doubt) for doubt in doubts)


def pins_first(devices: Iterable[DeviceSettings]) -> list[DeviceSettings]:
    """Nothing else turns a pin off, so it must not wait for a module or an adapter that hangs."""
    return sorted(devices, key=lambda each: not isinstance(each.driver, Gpio))


def _configured(config: Path) -> Iterable[DeviceSettings]:
    # Only now: importing this takes longer than all that comes before the recorded pins.
    from gateway.config.load import load

    return load(config).devices.values()


def _edits(
    taken: Iterable[DeviceSettings], configured: Iterable[DeviceSettings], record: Path
) -> tuple[list[DeviceSettings], list[str]]:
    """The lines that an edit has added, and a doubt for each whose polarity it has changed.

    One of the two polarities picks the relay and nothing here can tell which. The daemon's is used.
    """
    low = {
        each.driver.locate(line.name, output=True): line.active_low
        for each in taken
        for line in each.outputs
    }
    added, doubts = [], []
    for each in configured:
        new = []
        for line in each.outputs:
            was_low = low.get(each.driver.locate(line.name, output=True))
            if was_low is None:
                new.append(line)
            elif was_low != line.active_low:
                doubts.append(
                    f"{each.name}/{line.name} MAY BE ON: its polarity has been edited, and it was "
                    f"driven {'high' if was_low else 'low'}, which the last daemon took for off. "
                    f"If the edit is right, start the daemon, or delete {record} and repeat this"
                )
        added += [replace(each, outputs=tuple(new))] if new else []
    return added, doubts


def _turn_off(devices: Iterable[DeviceSettings]) -> Iterator[Outcome]:
    for device in pins_first(devices):
        try:
            device.driver.make_safe(device.outputs)
        except DeviceError as error:
            yield False, f"{device.name}: outputs not driven off: {error}"
        else:
            yield True, f"{device.name}: {len(device.outputs)} outputs off"
