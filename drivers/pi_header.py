"""The names of the pins on a Raspberry Pi's header, which several drivers can reach."""

import re
from collections.abc import Iterable

from drivers.device import DeviceError, Line

PINS = range(28)
CHIPS = frozenset({"pinctrl-bcm2835", "pinctrl-bcm2711", "pinctrl-rp1"})
_PULLED_UP = (2, 3)
_UP_AT_POWER_ON = range(9)


def number(name: str) -> int | None:
    """17 for `17`, `017`, `GPIO17` and `BCM17`; None for any other kind of name."""
    match = re.fullmatch(r"(?:GPIO|BCM)?([0-9]{1,9})", name, re.IGNORECASE | re.ASCII)
    return int(match[1]) if match else None


def pin(name: str) -> int:
    found = number(name)
    if found is None or found not in PINS:
        raise ValueError(f"{name!r} is not a header pin: give a BCM number, GPIO0 to GPIO27")
    return found


def place(name: str) -> tuple[str, int]:
    """The same for one pin, whichever driver asks."""
    return ("Raspberry Pi header", pin(name))


def on_at_power_on(output: Line) -> bool:
    found = number(output.name)
    return found in PINS and (found in _UP_AT_POWER_ON) != output.active_low


def check_inputs(inputs: Iterable[Line]) -> None:
    for line in inputs:
        if number(line.name) in _PULLED_UP and not line.active_low:
            raise DeviceError(
                f"pin {line.name} has a pull-up resistor on the board, so a broken wire would "
                "read as a made contact: wire it active-low, or use another pin"
            )
