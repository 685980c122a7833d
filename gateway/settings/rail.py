"""The checked `broken_rail` stanza."""

from collections.abc import Mapping
from enum import Enum, auto

from gateway.frozen import frozen
from gateway.protocols.envelope import Envelope
from gateway.settings.links import Bearer

RBC = "rbc"

Flag = tuple[str, str]
"""An SCI-IO element and one of its outputs, by which the interlocking tells of a state."""


class OnSilence(Enum):
    ALARM = auto()
    CLOSE = auto()


@frozen
class Block:
    metres: range
    section: str | None = None
    signals: tuple[str, ...] = ()
    """Those that protect it."""
    route_set: Flag | None = None


@frozen
class RailSettings:
    station: int
    on_silence: OnSilence
    blocks: Mapping[int, Block]
    detectors: Mapping[str, tuple[int, ...]]
    """The blocks that each covers."""
    bearers: Mapping[str, tuple[Bearer, ...]]
    """Those of each detector and, if there is one, of the RBC."""
    close_on_crack: bool
    envelope: Envelope
    signals: Mapping[int, str]
    points: Mapping[int, str]
    routes: Mapping[int, Flag]

    def covering(self, block: int) -> frozenset[str]:
        return frozenset(name for name, blocks in self.detectors.items() if block in blocks)
