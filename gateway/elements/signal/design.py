"""What a signal is made of: its type file, with the choices of one site applied."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from gateway.elements.logic import AllOf, Circuit, Not, Relay, inputs_of, senses
from gateway.frozen import frozen
from gateway.times import MS

FIRST_BYTE = 43
"""Of the SCI-LS telegram: the first of an aspect's code."""


class Luminosity(Enum):
    DAY = "day"
    NIGHT = "night"


class Colour(Enum):
    RED = "red"
    YELLOW = "yellow"
    GREEN = "green"
    WHITE = "white"
    BLUE = "blue"
    VIOLET = "violet"


@dataclass(frozen=True)
class Lamp:
    name: str
    proof: str
    """The front contact of its own proving relay, or of the head's."""
    coil: str | None = None
    """None for a lamp that burns at stop, which is fed over other lamps' back contacts."""
    back: str | None = None
    """A back contact of the proving relay, whose front contact is `proof`."""
    up: str | None = None
    """A front contact of the relay that `coil` works."""
    main: Circuit | None = None
    """While the lamp proves, this is made unless it burns on its reserve filament."""
    cut_by: frozenset[str] | None = None
    """Without a coil: the lamps whose relays cut its feed, if not all that have one."""
    colour: Colour = Colour.WHITE
    place: tuple[int, int] | None = None
    """Its column and row in the head. Only the page's drawing depends on this and the colour."""

    def __hash__(self) -> int:
        return hash(self.name)

    @cached_property
    def lit(self) -> Circuit:
        return AllOf((self.proof, Not(self.back))) if self.back else self.proof

    @cached_property
    def worked(self) -> Circuit:
        """Every contact that must follow the lamp's feed."""
        return AllOf((self.lit, self.up)) if self.up else self.lit

    @cached_property
    def wires(self) -> tuple[tuple[str, bool], ...]:
        """Those contacts, each with its level while the lamp is fed."""
        return tuple(senses(self.worked))

    @cached_property
    def contacts(self) -> tuple[str, ...]:
        return inputs_of(self.worked, self.main or self.proof)

    def is_cut_by(self, other: "Lamp") -> bool:
        named = self.cut_by is None or other.name in self.cut_by
        return named and not self.coil and bool(other.coil)


class Look(NamedTuple):
    """What a driver sees of the head: the lamps by name, and those of them that flash."""

    lamps: frozenset[str]
    flashing: frozenset[str] = frozenset()

    @classmethod
    def of(cls, lamps: Iterable[Lamp], flashing: Iterable[Lamp] = ()) -> "Look":
        return cls(frozenset(x.name for x in lamps), frozenset(x.name for x in flashing))


@frozen
class Aspect:
    name: str
    code: bytes
    """Bytes 43 to 48 of the SCI-LS telegram."""
    lamps: tuple[Lamp, ...]
    """Lit in this order and put out in the reverse, so that no step reads less restrictive."""
    fallback: "Aspect | None" = None
    """None for stop alone."""
    flashing: tuple[Lamp, ...] = ()

    @property
    def look(self) -> Look:
        return Look.of(self.lamps, self.flashing)


@frozen
class Reading:
    """What a driver makes of some pictures, whether an aspect or only a fault shows them."""

    name: str
    looks: tuple[Look, ...]


@frozen
class Indication:
    """One thing that an indicator can show, such as a speed or a route."""

    name: str
    code: int
    lamp: Lamp
    fallback: "Indication | None" = None


@frozen
class Indicator:
    name: str
    byte: int
    """Of the SCI-LS telegram, from 44 to 48. 0xFF there leaves the indicator dark."""
    indications: tuple[Indication, ...]
    aspects: tuple[Aspect, ...]
    """Those that it may be shown with."""
    fallback: Aspect | None = None
    """The most that the head shows until a commanded indication has proven, or once it has failed.

    Without one the head does not wait, and the indicator is lit after the head has proven.
    """

    @property
    def lamps(self) -> tuple[Lamp, ...]:
        return tuple([each.lamp for each in self.indications])


@frozen
class Dimmer:
    """The relay that selects the luminosity which is not the default."""

    coil: str
    proof: str | None = None


@dataclass(frozen=True)
class SignalDesign:
    lamps: tuple[Lamp, ...]
    """Of the head. An indicator's lamps are its own."""
    aspects: tuple[Aspect, ...]
    """From the most restrictive, which is stop, to the least."""
    luminosity: Luminosity = Luminosity.DAY
    dimmer: Dimmer | None = None
    dark_coil: str | None = None
    """The relay that cuts the supply of every lamp. Without it a signal is never dark."""
    isolator: Relay | None = None
    """A second cut in the feed of the head's lamps that have a coil. Down, it feeds the others."""
    prove_time: int = 500 * MS
    readings: tuple[Reading, ...] = ()
    """From the most restrictive to the least. Every aspect's picture is in one of them."""
    indicators: tuple[Indicator, ...] = ()
    head_proof: str | None = None
    """A proving relay that the head's lamps share. It is up while every fed lamp burns."""
    proof_release: int = 150 * MS
    """The longest that the shared relay stays up without its lamp."""
    proof_lag: int = 0
    """How much later its drop may be seen than the pick of a lamp's relay."""
    flasher: str | None = None
    """The relay whose back contact feeds the lamps that flash. Without it, a lamp's own does."""
    flash_lit: int = 500 * MS
    flash_dark: int = 500 * MS

    @property
    def stop(self) -> Aspect:
        return self.aspects[0]

    @cached_property
    def every_lamp(self) -> tuple[Lamp, ...]:
        return *self.lamps, *(lamp for each in self.indicators for lamp in each.lamps)

    @cached_property
    def worked(self) -> tuple[Lamp, ...]:
        """The head's lamps that have a coil."""
        return tuple(lamp for lamp in self.lamps if lamp.coil)

    @cached_property
    def stop_cut(self) -> frozenset[Lamp]:
        """The lamps of stop that some relay puts out."""
        return frozenset(x for x in self.stop.lamps if any(map(x.is_cut_by, self.worked)))

    @cached_property
    def flashed(self) -> frozenset[Lamp]:
        return frozenset(lamp for aspect in self.aspects for lamp in aspect.flashing)

    @cached_property
    def repeated(self) -> frozenset[Lamp]:
        """The lamps that flash by their own relays, which a slow relay may therefore repeat."""
        return frozenset() if self.flasher else self.flashed

    @cached_property
    def read_backs(self) -> tuple[str, ...]:
        """The contacts of the relays that choose which of the head's lamps are fed."""
        isolator = (self.isolator.up,) if self.isolator else ()
        return inputs_of(*(lamp.up for lamp in self.lamps if lamp.up), *isolator)

    @cached_property
    def steady(self) -> dict[frozenset[Lamp], Aspect]:
        """The aspects that do not flash, by their lamps."""
        return {frozenset(each.lamps): each for each in self.aspects if not each.flashing}

    @cached_property
    def ranks(self) -> dict[Look, int]:
        """Each picture's place in the readings."""
        return {look: n for n, each in enumerate(self.readings) for look in each.looks}

    @cached_property
    def fed_by(self) -> Callable[[tuple[str, ...]], tuple[Lamp, ...]]:
        """The head's lamps that some coils feed, in their order, and those that they leave fed."""
        return _Feeds(self).__getitem__

    def witnesses(self, strays: tuple[Lamp, ...]) -> frozenset[Lamp]:
        """The stop lamps whose own proofs tell if the relays of these lamps, or any, are up."""
        if self.head_proof:
            return frozenset()
        cut = self.stop_cut
        return frozenset(x for x in cut if any(map(x.is_cut_by, strays))) if strays else cut

    def stricter(self, one: Aspect, other: Aspect) -> Aspect:
        return next(each for each in self.aspects if each.name in (one.name, other.name))

    @property
    def outputs(self) -> tuple[str, ...]:
        dimmer = self.dimmer.coil if self.dimmer else None
        isolator = self.isolator.coil if self.isolator else None
        lamps = (lamp.coil for lamp in self.every_lamp)
        return tuple(filter(None, (*lamps, self.flasher, isolator, dimmer, self.dark_coil)))

    @property
    def inputs(self) -> tuple[str, ...]:
        circuits: list[Circuit] = [lamp.worked for lamp in self.every_lamp]
        circuits += (lamp.main for lamp in self.every_lamp if lamp.main)
        if self.isolator:
            circuits.append(self.isolator.up)
        if self.dimmer and self.dimmer.proof:
            circuits.append(self.dimmer.proof)
        return inputs_of(*circuits)


class _Feeds(dict[tuple[str, ...], tuple[Lamp, ...]]):
    def __init__(self, design: SignalDesign) -> None:
        self._design = design

    def __missing__(self, coils: tuple[str, ...]) -> tuple[Lamp, ...]:
        lamps = self._design.lamps
        picked = [lamp for coil in coils for lamp in lamps if lamp.coil == coil]
        left = (x for x in lamps if not x.coil and not any(map(x.is_cut_by, picked)))
        self[coils] = () if self._design.dark_coil in coils else (*picked, *left)
        return self[coils]
