"""From what is wrong at each moment to the spells that lasted longer than a sound change."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from math import inf

from gateway.times import MS
from hil_rig.safety.limits import Limit
from hil_rig.safety.rules import Rule, Spell

MARGIN = 5 * MS
"""Added to every time that the judge allows."""


@dataclass(slots=True)
class Clock:
    now: int = 0
    worked: int = 0
    """The time without the stalls, in which a gateway can do nothing. Graces run on this."""


@dataclass(frozen=True, slots=True)
class Wrong:
    """It is the same wrong for as long as its rule, text, limit and occasion stay the same."""

    rule: Rule
    text: str
    grace: float = field(default=0, compare=False)
    """For so long it is no more than a sound change under way."""
    limit: Limit | None = None
    bound: float = field(default=inf, compare=False)
    """For so long the limit explains it."""
    occasion: Hashable = 0
    """A new one starts the grace again."""


class Ledger:
    """Of one element."""

    def __init__(self, element: str, clock: Clock) -> None:
        self._element = element
        self._clock = clock
        self._ended: list[Spell] = []
        self._standing: dict[Wrong, tuple[int, int]] = {}
        self.broken_after = inf
        """The worked time after which there is a spell without a limit, if nothing changes."""
        self._broken = inf

    @property
    def spells(self) -> list[Spell]:
        lasting = (self._spell(wrong, None) for wrong in self._standing)
        return [*self._ended, *filter(None, lasting)]

    def stands(self, wrongs: Iterable[Wrong]) -> None:
        """All that is wrong from now on."""
        clock, present = self._clock, dict.fromkeys(wrongs)
        for wrong in [each for each in self._standing if each not in present]:
            if spell := self._spell(wrong, clock.now):
                self._keep(spell)
            del self._standing[wrong]
        for wrong in present:
            self._standing.setdefault(wrong, (clock.now, clock.worked))
        self.broken_after = self._broken
        for wrong, (_, since) in self._standing.items():
            allowed = max(wrong.grace, wrong.bound if wrong.limit else 0)
            self.broken_after = min(self.broken_after, since + allowed)

    def happened(self, rule: Rule, text: str) -> None:
        """Something that is wrong however briefly."""
        self._keep(Spell(rule, self._element, text, self._clock.now, self._clock.now))

    def _keep(self, spell: Spell) -> None:
        self._ended.append(spell)
        if spell.limit is None:
            self.broken_after = self._broken = -inf

    def _spell(self, wrong: Wrong, end: int | None) -> Spell | None:
        start, since = self._standing[wrong]
        length = self._clock.worked - since
        if length <= wrong.grace:
            return None
        limit = wrong.limit if length <= wrong.bound else None
        return Spell(wrong.rule, self._element, wrong.text, start, end, limit)
