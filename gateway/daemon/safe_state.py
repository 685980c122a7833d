"""Every output off, from outside a daemon that may have died with some of them on."""

from collections.abc import Iterable, Iterator

from drivers.device import DeviceError
from gateway.config.settings import DeviceSettings


def make_safe(devices: Iterable[DeviceSettings]) -> Iterator[tuple[bool, str]]:
    """Try every device, whatever became of the others; tell of each whether it is safe."""
    for device in devices:
        try:
            device.driver.make_safe(device.outputs)
        except DeviceError as error:
            yield False, f"{device.name}: outputs not driven off: {error}"
        else:
            yield True, f"{device.name}: {len(device.outputs)} outputs off"
