"""What a driver makes of the lamps that can flash, from how they have burned of late."""

from dataclasses import dataclass
from typing import NamedTuple

from gateway.times import earliest


class Seen(NamedTuple):
    lamps: frozenset[str]
    flashing: frozenset[str]


@dataclass(frozen=True, slots=True)
class Rhythm:
    """A phase from half to one and a half times its length still passes for one."""

    lamps: frozenset[str]
    lit: int
    dark: int

    def longest(self, *, lit: bool) -> int:
        return (self.lit if lit else self.dark) * 3 // 2

    def shortest(self, *, lit: bool) -> int:
        return (self.lit if lit else self.dark) // 2


@dataclass(frozen=True, slots=True)
class _Phase:
    began: int
    ends_by: int
    beats: int
    """How many phases before it kept the rhythm, up to the two that make a lamp flash."""


class Sight:
    def __init__(self, rhythm: Rhythm | None, lit: frozenset[str]) -> None:
        self._rhythm, self._lit = rhythm, lit
        self._phases: dict[str, _Phase] = {}

    @property
    def wake(self) -> int | None:
        return earliest(*(phase.ends_by for phase in self._phases.values()))

    @property
    def look(self) -> Seen:
        """A lamp that flashes is in it in both phases."""
        flashing = frozenset(name for name, phase in self._phases.items() if phase.beats == 2)
        return Seen(self._lit | flashing, flashing)

    @property
    def undecided(self) -> frozenset[str]:
        """The lamps that look steady, but have not yet burned for longer than a flash."""
        return frozenset(x for x in self._lit & self._phases.keys() if self._phases[x].beats < 2)

    def see(self, lit: frozenset[str], now: int, *, switched_dark: bool) -> None:
        changed, self._lit = lit ^ self._lit, lit
        if not (rhythm := self._rhythm):
            return
        # Lamps that take turns with another, or with darkness by order, are changing aspects.
        broken = switched_dark or not changed <= rhythm.lamps
        phases = {
            name: _Phase(phase.began, phase.ends_by, 0) if broken else phase
            for name, phase in self._phases.items()
            if phase.ends_by > now and (name in lit or not broken)
        }
        for name in changed & rhythm.lamps:
            on, last = name in lit, phases.pop(name, None)
            kept = last and not broken and now - last.began >= rhythm.shortest(lit=not on)
            if on or not broken:
                beats = min(last.beats + 1, 2) if last and kept else 0
                phases[name] = _Phase(now, now + rhythm.longest(lit=on), beats)
        self._phases = phases
