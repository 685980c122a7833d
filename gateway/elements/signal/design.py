"""What a signal is made of: its type file, with the choices of one site applied."""

from dataclasses import dataclass
from enum import Enum
from functools import cached_property

from gateway.elements.logic import AllOf, Circuit, Not, Relay, inputs_of
from gateway.frozen import frozen
from gateway.times import MS


class Luminosity(Enum):
    DAY = "day"
    NIGHT = "night"


@dataclass(frozen=True)
class Lamp:
    name: str
    proof: str
    coil: str | None = None
    """None for a stop lamp, which is fed over the back contacts of the other lamps' relays."""
    back: str | None = None
    """A back contact of the proving relay, whose front contact is `proof`."""
    up: str | None = None
    """A front contact of the relay that `coil` works."""

    @cached_property
    def lit(self) -> Circuit:
        return AllOf((self.proof, Not(self.back))) if self.back else self.proof

    @cached_property
    def worked(self) -> Circuit:
        """Every contact that must follow the lamp's feed."""
        return AllOf((self.lit, self.up)) if self.up else self.lit


@frozen
class Aspect:
    name: str
    code: bytes
    """Bytes 43 to 48 of the SCI-LS telegram."""
    lamps: tuple[Lamp, ...]
    """Lit in this order and put out in the reverse, so that no step reads less restrictive."""
    fallback: "Aspect | None" = None
    """None for stop alone."""


@frozen
class Dimmer:
    """The relay that selects the luminosity which is not the default."""

    coil: str
    proof: str | None = None


@frozen
class SignalDesign:
    lamps: tuple[Lamp, ...]
    aspects: tuple[Aspect, ...]
    """From the most restrictive, which is stop, to the least."""
    luminosity: Luminosity = Luminosity.DAY
    dimmer: Dimmer | None = None
    dark_coil: str | None = None
    """The relay that cuts the supply of every lamp. Without it a signal is never dark."""
    isolator: Relay | None = None
    """A second cut in the feed of every lamp that has a coil. Down, it feeds the stop lamp."""
    prove_time: int = 500 * MS

    @property
    def stop(self) -> Aspect:
        return self.aspects[0]

    @property
    def outputs(self) -> tuple[str, ...]:
        dimmer = self.dimmer.coil if self.dimmer else None
        isolator = self.isolator.coil if self.isolator else None
        lamps = (lamp.coil for lamp in self.lamps)
        return tuple(filter(None, (*lamps, isolator, dimmer, self.dark_coil)))

    @property
    def inputs(self) -> tuple[str, ...]:
        circuits: list[Circuit] = [lamp.worked for lamp in self.lamps]
        if self.isolator:
            circuits.append(self.isolator.up)
        if self.dimmer and self.dimmer.proof:
            circuits.append(self.dimmer.proof)
        return inputs_of(*circuits)
