"""How a driver reads a signal's lamps, how much each command allows, and for how long.

There are two scales, both from the type file, and a picture must pass on both: its readings, and
its order of aspects. A picture that is on neither is taken for stop, but is not relied on as one.
"""

from collections.abc import Collection, Iterable
from functools import cache
from typing import NamedTuple

from gateway.elements.signal.design import Aspect, Lamp, Look, SignalDesign

Lamps = frozenset[Lamp]


class Reading(NamedTuple):
    by_readings: int
    by_aspects: int

    def within(self, limit: "Reading") -> bool:
        return self.by_readings <= limit.by_readings and self.by_aspects <= limit.by_aspects


STOP = Reading(0, 0)


class Readings:
    def __init__(self, design: SignalDesign) -> None:
        self._design = design
        self._ranks = {look: n for n, each in enumerate(design.readings) for look in each.looks}
        self._places = {aspect.look: n for n, aspect in enumerate(design.aspects)}
        self._limits = {
            aspect.name: Reading(self._ranks.get(aspect.look, 0), n)
            for n, aspect in enumerate(design.aspects)
        }
        # A wire that bears the name of another lamp is taken to go to that lamp.
        names = {lamp.name for lamp in design.lamps}
        self._by_coil = {x.name: x.coil for x in design.lamps if x.coil and x.coil in names}
        self._by_proof = {
            x.name: x.proof for x in design.lamps if x.proof in names - {design.head_proof}
        }
        self.fed = cache(self._fed)
        self.beside_stop = [lamp for lamp in design.lamps if only_leads(lamp, design)]
        """Lamps that are taken to be wired so that the stop lamp burns until a second proves."""

    def limit(self, aspect: Aspect) -> Reading:
        """The most that a command to this aspect allows."""
        return self._limits[aspect.name]

    def seen(self, look: Look) -> Reading:
        """The reading of just what burns."""
        return Reading(self._ranks.get(look, 0), self._places.get(look, 0))

    def _fed(self, lamps: Lamps, flashing: Lamps = frozenset()) -> Reading:
        """The reading of lamps whose coils are on, whether or not those left uncut burn."""
        if len(lamps) == 1 and all(lamp in self.beside_stop for lamp in lamps):
            return STOP
        looks = (Look.of(x, flashing & lamps) for x in (lamps, self._with_uncut(lamps)))
        return Reading(*map(max, *(self._wired(look, self._by_coil) for look in looks)))

    def proven(self, lamps: Collection[Lamp], flashing: Iterable[Lamp] = ()) -> Reading:
        """The reading of lamps whose proving relays are up."""
        return self._wired(Look.of(lamps, (x for x in flashing if x in lamps)), self._by_proof)

    def stricter(self, lamps: Lamps, than: Lamps) -> bool:
        """Whether these lamps, fed steadily, are surely more restrictive than those."""
        one, other = self.fed(lamps), self.fed(than)
        return self._is_sure(Look.of(self._with_uncut(lamps))) and _below(one, other)

    def looks_stricter(self, look: Look, than: Look) -> bool:
        """The same, of just what burns."""
        return self._is_sure(look) and _below(self.seen(look), self.seen(than))

    def name(self, reading: Reading, limit: Reading) -> str:
        """A reading, on the scale by which it is over the limit."""
        if reading.by_readings > limit.by_readings:
            return self._design.readings[reading.by_readings].name
        return self._design.aspects[reading.by_aspects].name

    def _is_sure(self, look: Look) -> bool:
        """A dark signal is stop on every railway."""
        return look in self._ranks or not look.lamps

    def _with_uncut(self, lamps: Lamps) -> Lamps:
        unworked = (lamp for lamp in self._design.lamps if not lamp.coil)
        return lamps.union(x for x in unworked if not any(map(x.is_cut_by, lamps)))

    def _wired(self, look: Look, goes_to: dict[str, str]) -> Reading:
        real = Look(*(frozenset(goes_to.get(name, name) for name in names) for names in look))
        return Reading(self.seen(real).by_readings, self.seen(look).by_aspects)


def _below(one: Reading, other: Reading) -> bool:
    """Two pictures of one reading are told apart only if both are aspects."""
    as_aspects = 0 < one.by_aspects < other.by_aspects
    return one.within(other) and (one.by_readings < other.by_readings or as_aspects)


def only_leads(lamp: Lamp, design: SignalDesign) -> bool:
    """Whether the lamp is always picked first and never alone, as a second yellow is."""
    picked = [[x for x in aspect.lamps if x.coil] for aspect in design.aspects]
    using = [lamps for lamps in picked if lamp in lamps]
    return bool(using) and all(len(lamps) > 1 and lamps[0] == lamp for lamps in using)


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
