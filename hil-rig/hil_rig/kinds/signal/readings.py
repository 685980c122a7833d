"""How a driver reads a signal's lamps, how much each command allows, and for how long.

There are two scales, and a picture must pass on both. One is the type file's order of aspects.
The other owes nothing to the file: Korean practice reads R, YY, Y, YG, G, by the colours in the
names of lamps and channels, and an aspect allows no more than its name and its SCI-LS code say.
"""

from collections.abc import Collection
from functools import cache
from typing import NamedTuple

from gateway.elements.signal.design import Aspect, Lamp, SignalDesign

NAMES = ("stop", "alert", "caution", "reduce", "proceed")
STOP, ALERT, CAUTION, REDUCE, PROCEED = range(len(NAMES))
_CODES = {
    bytes([basic]).ljust(6, b"\xff"): most
    for basic, most in ((0x01, STOP), (0x07, CAUTION), (0x08, CAUTION))
}
_COLOURS = ("red", "yellow", "green")


class Reading(NamedTuple):
    by_colour: int
    by_file: int

    def within(self, limit: "Reading") -> bool:
        return self.by_colour <= limit.by_colour and self.by_file <= limit.by_file


class Readings:
    def __init__(self, design: SignalDesign) -> None:
        self._aspects = design.aspects
        self._pictures = {frozenset(each.lamps): n for n, each in enumerate(design.aspects)}
        self._limits = {aspect.name: self._limit(aspect) for aspect in design.aspects}
        self.fed = cache(self._fed)
        self.colourless = [lamp.name for lamp in design.lamps if not _colour(lamp.coil, lamp.name)]
        self.beside_stop = [lamp for lamp in design.lamps if self._only_leads_double_yellow(lamp)]
        """Lamps that are taken to be wired so that the stop lamp burns until a second proves."""

    def limit(self, aspect: Aspect) -> Reading:
        """The most that a command to this aspect allows."""
        return self._limits[aspect.name]

    def _limit(self, aspect: Aspect) -> Reading:
        name = aspect.name.lower()
        by_code = _CODES.get(aspect.code, PROCEED)
        by_name = NAMES.index(name) if name in NAMES else PROCEED
        by_lamps = _by_colour([_colour(lamp.name) for lamp in aspect.lamps])
        by_file = 0 if by_code == STOP else self._aspects.index(aspect)
        return Reading(min(by_code, by_name, by_lamps), by_file)

    def _fed(self, lamps: frozenset[Lamp]) -> Reading:
        """The reading of lamps whose coils are on."""
        if len(lamps) == 1 and all(lamp in self.beside_stop for lamp in lamps):
            return Reading(STOP, 0)
        return self._read(lamps, [_colour(lamp.coil, lamp.name) for lamp in lamps])

    def proven(self, lamps: Collection[Lamp]) -> Reading:
        """The reading of lamps whose proving relays are up."""
        return self._read(lamps, [_colour(lamp.proof, lamp.name) for lamp in lamps])

    def stricter(self, lamps: frozenset[Lamp], than: frozenset[Lamp]) -> bool:
        """Whether a picture is surely more restrictive. One that is no aspect goes by colour."""
        one, other = self.fed(lamps), self.fed(than)
        by_file = lamps in self._pictures and one.by_file < other.by_file
        return one.within(other) and (by_file or one.by_colour < other.by_colour)

    def name(self, reading: Reading, limit: Reading) -> str:
        """A reading, on the scale by which it is over the limit."""
        if reading.by_colour > limit.by_colour:
            return NAMES[reading.by_colour]
        return self._aspects[reading.by_file].name

    def _read(self, lamps: Collection[Lamp], colours: list[str | None]) -> Reading:
        # A picture that is no aspect is read as stop.
        return Reading(_by_colour(colours), self._pictures.get(frozenset(lamps), 0))

    def _only_leads_double_yellow(self, lamp: Lamp) -> bool:
        using = [aspect.lamps for aspect in self._aspects if lamp in aspect.lamps]
        return bool(using) and all(
            lamps[0] == lamp and [_colour(each.coil, each.name) for each in lamps] == ["yellow"] * 2
            for lamps in using
        )


def report_time(design: SignalDesign) -> int:
    """For a signal's report to follow its lamps."""
    return 2 * design.prove_time


def drop_time(design: SignalDesign) -> int:
    """For a signal to drop the last coil of an aspect: each relay before it gets its time."""
    relays = max(len(aspect.lamps) for aspect in design.aspects) + bool(design.isolator)
    return (relays - 1) * design.prove_time


def stray_time(design: SignalDesign) -> int:
    """For a signal to make up for a stray lamp: it drops its own, and waits for the stop lamp."""
    return drop_time(design) + 3 * design.prove_time


def _colour(*names: str | None) -> str | None:
    return next((c for name in names for c in _COLOURS if name and c in name.lower()), None)


def _by_colour(colours: list[str | None]) -> int:
    yellows = colours.count("yellow")
    if "red" in colours:
        return STOP
    if "green" in colours:
        return REDUCE if yellows else PROCEED
    return (STOP, CAUTION, ALERT)[min(yellows, 2)]
