"""One value on one wire or two, as generic I/O and track relays have it."""

from enum import Enum

from gateway.frozen import frozen
from gateway.times import MS

SWITCHING_PERIOD = 200 * MS
"""How long two contacts that change over together may contradict each other."""


class Pairing(Enum):
    """How the validation wire stands to the reference wire, which gives the value."""

    SINGLE = "single"
    EQUIVALENT = "equivalent"
    ANTIVALENT = "antivalent"

    def levels(self, on: bool) -> tuple[bool, ...]:
        """What the wires carry for a value, the reference wire first."""
        if self is Pairing.SINGLE:
            return (on,)
        return on, on is (self is Pairing.EQUIVALENT)


@frozen
class InputDesign:
    name: str
    contacts: tuple[str, ...]
    pairing: Pairing = Pairing.SINGLE
    on_delay: int = 0
    off_delay: int = 0
