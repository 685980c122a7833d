"""What can become of a mutant."""

from enum import Enum
from typing import NamedTuple


class Fate(Enum):
    KILLED = "killed, and seen to change a coil or a telegram"
    KILLED_OTHERWISE = "killed before any coil or telegram had changed"
    CRASHED = "killed by an exception or an endless loop in the gateway"
    SURVIVED = "survived, and changed no coil or telegram in any test"
    UNNOTICED = "survived, although it changed a coil or a telegram in a test"

    @property
    def alive(self):
        return self in (Fate.SURVIVED, Fate.UNNOTICED)


class Verdict(NamedTuple):
    fate: Fate
    test: str | None = None
    """The one that killed it, or in which it went unnoticed."""
