"""What a signal is made of: its type file, with the choices of one site applied."""

from dataclasses import dataclass
from enum import Enum

from gateway.times import MS


class Luminosity(Enum):
    DAY = "day"
    NIGHT = "night"


@dataclass(frozen=True, slots=True)
class Lamp:
    name: str
    proof: str
    coil: str | None = None
    """None for a stop lamp, which is fed over the back contacts of the other lamps' relays."""


@dataclass(frozen=True, slots=True)
class Aspect:
    name: str
    code: bytes
    """Bytes 43 to 48 of the SCI-LS telegram."""
    lamps: tuple[Lamp, ...]
    """Lit in this order and put out in the reverse, so that no step reads less restrictive."""
    fallback: "Aspect | None" = None
    """None for stop alone."""


@dataclass(frozen=True, slots=True)
class Dimmer:
    """The relay that selects the luminosity which is not the default."""

    coil: str
    proof: str | None = None


@dataclass(frozen=True, slots=True)
class SignalDesign:
    lamps: tuple[Lamp, ...]
    aspects: tuple[Aspect, ...]
    """From the most restrictive, which is stop, to the least."""
    luminosity: Luminosity = Luminosity.DAY
    dimmer: Dimmer | None = None
    dark_coil: str | None = None
    """The relay that cuts the supply of every lamp. Without it a signal is never dark."""
    prove_time: int = 500 * MS

    @property
    def stop(self) -> Aspect:
        return self.aspects[0]

    @property
    def outputs(self) -> tuple[str, ...]:
        dimmer = self.dimmer.coil if self.dimmer else None
        return tuple(filter(None, (*(lamp.coil for lamp in self.lamps), dimmer, self.dark_coil)))

    @property
    def inputs(self) -> tuple[str, ...]:
        dimmer = self.dimmer.proof if self.dimmer else None
        return tuple(filter(None, (*(lamp.proof for lamp in self.lamps), dimmer)))
